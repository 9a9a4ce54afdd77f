/* What calls the code: main, or a lone function. */
#ifndef ENV_ENTRY_H
#define ENV_ENTRY_H

#include "explain/verify.h"
#include "ir/ir.h"
#include "search/options.h"

/* Such a one is for env/library/library.h. */
bool is_library_entry(const ir_program *program, const ir_function *entry);
/* Lets signal handlers and code without a body run. Once for each process, before any harness. */
void add_surroundings(ir_program *program, bool has_unknown_caller);
/* Adds the harness that runs the program from any other function, which must have a body. */
const ir_function *prepare_entry(ir_program *program, const ir_function *entry);
/* The caller frees the result with entry_result_free. */
entry_result verify_entry(const ir_program *program, const ir_function *entry,
                          const ir_function *harness, const search_options *options,
                          const interim *early);

#endif
