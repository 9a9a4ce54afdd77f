/* Tidies a script that has just been recorded. */
#ifndef EXPLAIN_CLIENT_NAMES_H
#define EXPLAIN_CLIENT_NAMES_H

#include "explain/client_script.h"
#include "ir/finding_kind.h"

/* Drops the results that nothing uses, chooses the form of each block, and gives all variables and
 * callbacks names that are free. */
void name_variables(client_script *script, const ir_program *program, finding_kind kind,
                    arena *arena);

#endif
