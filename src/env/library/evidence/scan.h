/* Builds the flow graph from the program's own functions. */
#ifndef ENV_LIBRARY_EVIDENCE_SCAN_H
#define ENV_LIBRARY_EVIDENCE_SCAN_H

#include "env/library/evidence/flow.h"

/* The caller frees the graph with flow_free. */
flow scan_flows(const ir_program *program);

#endif
