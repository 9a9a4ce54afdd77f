/* The key `contracts` of memprove.yml: for each function or struct, the clauses that overrule the
 * inferred ones. Their words are checked here. Whether they fit is known only once a program is
 * loaded; see env/library/contract/given.h. */
#ifndef PROJECT_CONFIG_CONTRACTS_H
#define PROJECT_CONFIG_CONTRACTS_H

#include "project/config/config.h"
#include "project/config/document.h"

void read_contracts(document *document, const yaml_node_t *node, config *config);

#endif
