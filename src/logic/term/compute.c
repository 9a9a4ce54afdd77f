/* The value of each operation on constants. It follows SMT-LIB, also for a division by 0 and for
 * a shift past the width, so that evaluating a term here and in Z3 gives the same. */
#include "logic/term.h"

static uint64_t signed_quotient(int64_t a, int64_t b)
{
    if (b == 0)
        return a < 0 ? 1 : UINT64_MAX;
    return b == -1 ? -(uint64_t)a : (uint64_t)(a / b);
}

uint64_t term_compute(term_op op, uint64_t a, uint64_t b, unsigned width)
{
    int64_t signed_a = signed_value(a, width);
    int64_t signed_b = signed_value(b, width);
    switch (op) {
    case TERM_MULTIPLY:
        return a * b;
    case TERM_UNSIGNED_DIVIDE:
        return b ? a / b : UINT64_MAX;
    case TERM_SIGNED_DIVIDE:
        return signed_quotient(signed_a, signed_b);
    case TERM_UNSIGNED_REMAINDER:
        return b ? a % b : a;
    case TERM_SIGNED_REMAINDER:
        return a - signed_quotient(signed_a, signed_b) * b;
    case TERM_AND:
        return a & b;
    case TERM_OR:
        return a | b;
    case TERM_XOR:
        return a ^ b;
    case TERM_SHIFT_LEFT:
        return b < width ? a << b : 0;
    case TERM_LOGICAL_SHIFT:
        return b < width ? a >> b : 0;
    case TERM_ARITHMETIC_SHIFT:
        return (uint64_t)(signed_a >> MIN(b, 63));
    case TERM_EQUAL:
        return a == b;
    case TERM_UNSIGNED_LESS:
        return a < b;
    case TERM_SIGNED_LESS:
        return signed_a < signed_b;
    default:
        return !a;
    }
}
