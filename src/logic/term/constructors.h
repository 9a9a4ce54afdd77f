/* What the constructors of terms share. They are layered, and each file uses only those before
 * it: table, booleans, sums, bits, arithmetic, conditions. */
#ifndef LOGIC_TERM_CONSTRUCTORS_H
#define LOGIC_TERM_CONSTRUCTORS_H

#include "logic/term.h"

/* Longer sums nest, which keeps the cost of one addition constant. */
enum { SUM_PARTS = 16 };

/* The node's term as it stands, or a constant if all its bits are known. */
term term_intern(terms *table, term_node node);
/* The operation on two terms, not simplified. */
term term_plain(terms *table, term_op op, term a, term b, unsigned width);
/* The sum of one part and an amount that is not 0, as most addresses are. */
term term_shifted(terms *table, term part, uint64_t amount);
/* The exclusive or of two conditions, which is also their sum. */
term term_differ(terms *table, term a, term b);
/* term_binary for TERM_AND, TERM_OR and TERM_XOR. */
term term_bitwise(terms *table, term_op op, term a, term b);

/* The operands of a commutative operation have one order: by id, but a constant comes last. */
static inline bool operands_are_swapped(const terms *table, term a, term b)
{
    return !term_is_constant(table, b) && (term_is_constant(table, a) || b < a);
}

static inline unsigned bit_length(uint64_t value)
{
    return value ? 64 - (unsigned)__builtin_clzll(value) : 0;
}

static inline bool is_power_of_two(uint64_t value)
{
    return value && !(value & (value - 1));
}

#endif
