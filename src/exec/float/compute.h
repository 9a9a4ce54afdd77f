/* Floating point on known numbers. The host's arithmetic is IEEE 754, rounding to nearest, and so
 * is that of every target; the host's libm stands for the target's. */
#ifndef EXEC_FLOAT_COMPUTE_H
#define EXEC_FLOAT_COMPUTE_H

#include "ir/ir.h"
#include "logic/float_rank.h"
#include "logic/linear.h"

/* How a function's results over a range follow from those at a few points. */
typedef enum float_shape {
    SHAPE_UNKNOWN,
    SHAPE_MONOTONE,        /* in each argument, between the points -1, 0 and 1 */
    SHAPE_NEARLY_MONOTONE, /* likewise, but for errors in the last digits */
    SHAPE_POWER,           /* likewise, unless the base is negative and the exponent varies */
    SHAPE_WAVE,            /* from -1 to 1 */
    SHAPE_REMAINDER,       /* has the first argument's sign, and is smaller than the second */
} float_shape;

/* An IR_FLOAT instruction that gives a float from floats, ready to be applied many times. */
typedef struct float_function {
    const char *name;
    float_shape shape;
    double (*unary)(double);
    float (*single_unary)(float);
    double (*binary)(double, double);
    float (*single_binary)(float, float);
} float_function;

/* NULL for a function that is not in the table. */
const float_function *float_function_of(const ir_instruction *at);
double float_apply(const float_function *function, unsigned width, double a, double b);

bool float_may_be_unrounded(const ir_instruction *at);
/* For such an operator or change of width: the float next to its rounded result on the side of the
 * true one, or that result if nothing was lost. */
double float_other_neighbour(const ir_instruction *at, double a, double b, double rounded);

bool float_is_signalling(double value);
double float_from_bits(uint64_t bits, unsigned width);
uint64_t float_to_bits(double value, unsigned width);
double float_from_integer(wide value, unsigned width);
/* One of the IR_FLOAT_IS_* bits. */
unsigned float_order(double a, double b);
/* Whether the conversion's result can hold the number's whole part. */
bool float_fits(const ir_instruction *conversion, double value);
/* False if the number does not fit, and the instruction does not say what happens then. */
bool float_to_integer(const ir_instruction *conversion, double value, wide *result);
/* The result's bits from those of all operands. False if they are not known even so. */
bool float_fold(const ir_instruction *at, const uint64_t *operands, uint64_t *result);

static inline int64_t float_rank(double value, unsigned width)
{
    return float_exchange(float_to_bits(value, width), width);
}

static inline double float_of_rank(wide rank, unsigned width)
{
    return float_from_bits((uint64_t)float_exchange((uint64_t)rank, width), width);
}

#endif
