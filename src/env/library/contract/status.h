/* How a function reports failure, as the constants that it returns suggest. */
#ifndef ENV_LIBRARY_CONTRACT_STATUS_H
#define ENV_LIBRARY_CONTRACT_STATUS_H

#include "env/library/contract/contract.h"

success success_of(const ir_program *program, const ir_function *function);
/* Whether it returns nothing but constants, so that it has a way to refuse an argument. */
bool returns_status(const ir_program *program, const ir_function *function);

#endif
