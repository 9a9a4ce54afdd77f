/* Matches a function's parameters in the source with its registers. They differ where a struct is
 * passed or returned by value. */
#ifndef ENV_LIBRARY_CONTRACT_PARAMETERS_H
#define ENV_LIBRARY_CONTRACT_PARAMETERS_H

#include "env/library/contract/contract.h"

/* A contract whose clauses have only their names, types and registers. */
contract *blank_contract(const ir_program *program, const ir_function *function, arena *arena);
/* How many registers hold a struct of this type, or 0 if its address is passed. */
uint32_t registers_of_record(const ir_program *program, const ir_type *record);

#endif
