/* A float's rank is a signed integer that orders it. It is the float's bits, with all but the sign
 * flipped if that is set: -0 has the rank -1 and 0 has 0, and the NaNs lie beyond both infinities.
 */
#ifndef LOGIC_FLOAT_RANK_H
#define LOGIC_FLOAT_RANK_H

#include "logic/term.h"

/* Turns bits into a rank, and a rank into bits. */
static inline int64_t float_exchange(uint64_t value, unsigned width)
{
    int64_t number = signed_value(value, width);
    return number < 0 ? (int64_t)((uint64_t)number ^ bit_mask(width - 1)) : number;
}

static inline term term_float_rank(terms *table, term bits)
{
    unsigned width = term_width(table, bits);
    term signs =
        term_binary(table, TERM_ARITHMETIC_SHIFT, bits, term_constant(table, width - 1, width));
    term flipped = term_binary(table, TERM_LOGICAL_SHIFT, signs, term_constant(table, 1, width));
    return term_binary(table, TERM_XOR, bits, flipped);
}

#endif
