/* The primitives that only ask about a state. */
#ifndef EXEC_PRIMITIVES_QUERIES_H
#define EXEC_PRIMITIVES_QUERIES_H

#include "logic/term.h"

struct machine;

/* The result of memprove_inspect, memprove_globals_changed or an uninterpreted function. */
term answer_query(struct machine *m);

#endif
