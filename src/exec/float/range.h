/* Interval arithmetic on floats. Rounding is monotone, so an operation that is applied to the ends
 * of its operands' intervals gives the very ends of its result's, with no margin. */
#ifndef EXEC_FLOAT_RANGE_H
#define EXEC_FLOAT_RANGE_H

#include "exec/float/compute.h"

typedef struct float_range {
    unsigned width;
    range ranks; /* of the numbers in it, the infinities too; empty if low > high */
    bool has_nan;
    bool has_signalling_nan; /* which no arithmetic gives, and which fmin does not ignore */
} float_range;

/* The floats whose ranks lie in a range. */
float_range float_range_of_ranks(range ranks, unsigned width);
float_range float_range_of_integers(range integers, unsigned width);
float_range float_range_meet(float_range a, float_range b);
/* If is_same, the two operands are one value. A NULL function may give anything. */
float_range float_range_apply(const float_function *function, unsigned width, float_range a,
                              float_range b, bool is_same);

/* The results, as integers, that a comparison or a conversion to an integer may give. */
range float_range_compare(const ir_instruction *at, float_range a, float_range b, bool is_same);
range float_range_convert(const ir_instruction *at, float_range a);
/* The same where the result may keep more digits, and so lies between the two nearest floats. */
float_range float_range_unrounded(const ir_instruction *at, float_range a, float_range b,
                                  bool is_same);
float_range float_range_of_unrounded_integers(range integers, unsigned width);

static inline bool float_range_has_numbers(float_range a)
{
    return a.ranks.low <= a.ranks.high;
}

#endif
