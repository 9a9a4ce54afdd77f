/* What calls the code: main, or a lone function. */
#ifndef ENV_ENTRY_H
#define ENV_ENTRY_H

#include "explain/result.h"
#include "ir/ir.h"
#include "search/options.h"

/* Verifies the program from this function, which must have a body. It may add a harness to the
 * program. The caller frees the result with entry_result_free. */
entry_result verify_entry(ir_program *program, const ir_function *entry,
                          const search_options *options);

#endif
