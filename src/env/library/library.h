/* Verifies a function that has no caller in sight. */
#ifndef ENV_LIBRARY_H
#define ENV_LIBRARY_H

#include "explain/result.h"
#include "ir/ir.h"
#include "search/options.h"

/* As verify_entry. */
entry_result verify_library_function(ir_program *program, const ir_function *entry,
                                     const search_options *options);

#endif
