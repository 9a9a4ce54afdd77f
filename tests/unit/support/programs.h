/* Random programs in the IR, which compute with known values nearly all the time. */
#ifndef TESTS_PROGRAMS_H
#define TESTS_PROGRAMS_H

#include "ir/ir.h"

/* Fills and finishes an empty program, and returns a function that runs a loop of so many rounds.
 * A wild one now and then has a symbol, a fault, or an operation that needs a term. */
const ir_function *random_program(ir_program *program, uint64_t *seed, unsigned rounds,
                                  bool is_wild);

#endif
