/* The numbers that a client passes. A proof gets all that the contract allows. The search for
 * errors gets a few small constants as well as an unknown, since it runs much further on those. */
#ifndef ENV_LIBRARY_CLIENT_NUMBERS_H
#define ENV_LIBRARY_CLIENT_NUMBERS_H

#include "env/library/client/writer.h"
#include "ir/observed.h"

/* For CLAUSE_NUMBER, CLAUSE_INDEX and CLAUSE_STATE. `seen` may be NULL. */
ir_operand emit_number(writer *w, const clause *c, const observed_argument *seen);
/* As a word: how many units of `scale` bytes a buffer has. It fits into `bits` bits. */
ir_operand emit_count(writer *w, const char *name, uint64_t scale, unsigned bits);
void keep_count_in_range(writer *w, const clause *c, ir_operand count);
/* Any word from 0 to the limit. */
ir_operand emit_up_to(writer *w, const char *name, ir_operand limit);
uint64_t largest_buffer(const writer *w);

#endif
