/* The table of functions on floats, and the conversions between floats, bits and integers. A single
 * is held in a double, which keeps its value. */
#include "exec/float/compute.h"

#include <math.h>

#define OPERATOR(name, expression)                                                                 \
    static double name(double a, double b)                                                         \
    {                                                                                              \
        return expression;                                                                         \
    }                                                                                              \
    static float name##f(float a, float b)                                                         \
    {                                                                                              \
        return expression;                                                                         \
    }

OPERATOR(add, a + b)
OPERATOR(subtract, a - b)
OPERATOR(multiply, (a * b))
OPERATOR(divide, a / b)

/* A change of width makes a NaN quiet. */
static double same(double a)
{
    return isnan(a) ? a + a : a;
}

static double negate(double a)
{
    return -a;
}

static double scale(double a, double exponent)
{
    enum { BEYOND_ALL_EXPONENTS = 5000 };
    return ldexp(a, (int)fmax(fmin(exponent, BEYOND_ALL_EXPONENTS), -BEYOND_ALL_EXPONENTS));
}

static double mantissa(double a)
{
    int exponent = 0;
    return frexp(a, &exponent);
}

/* clang-format off */
#define UNARY(name, shape) {#name, shape, name, name##f, NULL, NULL}
#define BINARY(name, shape) {#name, shape, NULL, NULL, name, name##f}
/* clang-format on */

/* The first rows are those of the operations that have an enumerator. Without a version for
 * singles, the double result is rounded. */
static const float_function functions[] = {
    [IR_FLOAT_ADD] = BINARY(add, SHAPE_MONOTONE),
    [IR_FLOAT_SUBTRACT] = BINARY(subtract, SHAPE_MONOTONE),
    [IR_FLOAT_MULTIPLY] = BINARY(multiply, SHAPE_MONOTONE),
    [IR_FLOAT_DIVIDE] = BINARY(divide, SHAPE_MONOTONE),
    [IR_FLOAT_REMAINDER] = BINARY(fmod, SHAPE_REMAINDER),
    [IR_FLOAT_COMPARE] = {"", SHAPE_UNKNOWN, NULL, NULL, NULL, NULL},
    [IR_FLOAT_RESIZE] = {"resize", SHAPE_MONOTONE, same, NULL, NULL, NULL},
    {"negate", SHAPE_MONOTONE, negate, NULL, NULL, NULL},
    {"ldexp", SHAPE_MONOTONE, NULL, NULL, scale, NULL},
    {"frexp", SHAPE_UNKNOWN, mantissa, NULL, NULL, NULL},
    UNARY(fabs, SHAPE_MONOTONE),
    UNARY(ceil, SHAPE_MONOTONE),
    UNARY(floor, SHAPE_MONOTONE),
    UNARY(trunc, SHAPE_MONOTONE),
    UNARY(round, SHAPE_MONOTONE),
    UNARY(rint, SHAPE_MONOTONE),
    UNARY(sqrt, SHAPE_MONOTONE),
    UNARY(logb, SHAPE_MONOTONE),
    BINARY(copysign, SHAPE_MONOTONE),
    BINARY(fmin, SHAPE_MONOTONE),
    BINARY(fmax, SHAPE_MONOTONE),
    BINARY(fdim, SHAPE_MONOTONE),
    UNARY(acos, SHAPE_NEARLY_MONOTONE),
    UNARY(acosh, SHAPE_NEARLY_MONOTONE),
    UNARY(asin, SHAPE_NEARLY_MONOTONE),
    UNARY(asinh, SHAPE_NEARLY_MONOTONE),
    UNARY(atan, SHAPE_NEARLY_MONOTONE),
    UNARY(atanh, SHAPE_NEARLY_MONOTONE),
    UNARY(cbrt, SHAPE_NEARLY_MONOTONE),
    UNARY(cosh, SHAPE_NEARLY_MONOTONE),
    UNARY(erf, SHAPE_NEARLY_MONOTONE),
    UNARY(erfc, SHAPE_NEARLY_MONOTONE),
    UNARY(exp, SHAPE_NEARLY_MONOTONE),
    UNARY(exp10, SHAPE_NEARLY_MONOTONE),
    UNARY(exp2, SHAPE_NEARLY_MONOTONE),
    UNARY(expm1, SHAPE_NEARLY_MONOTONE),
    UNARY(log, SHAPE_NEARLY_MONOTONE),
    UNARY(log10, SHAPE_NEARLY_MONOTONE),
    UNARY(log1p, SHAPE_NEARLY_MONOTONE),
    UNARY(log2, SHAPE_NEARLY_MONOTONE),
    UNARY(sinh, SHAPE_NEARLY_MONOTONE),
    UNARY(tanh, SHAPE_NEARLY_MONOTONE),
    BINARY(atan2, SHAPE_NEARLY_MONOTONE),
    BINARY(hypot, SHAPE_NEARLY_MONOTONE),
    BINARY(pow, SHAPE_POWER),
    UNARY(cos, SHAPE_WAVE),
    UNARY(sin, SHAPE_WAVE),
    UNARY(tan, SHAPE_UNKNOWN),
    UNARY(lgamma, SHAPE_UNKNOWN),
    UNARY(tgamma, SHAPE_UNKNOWN),
    BINARY(nextafter, SHAPE_UNKNOWN),
    BINARY(remainder, SHAPE_UNKNOWN),
};

const float_function *float_function_of(const ir_instruction *at)
{
    if (at->float_operation <= IR_FLOAT_RESIZE)
        return at->float_operation == IR_FLOAT_COMPARE ? NULL : &functions[at->float_operation];
    for (size_t i = 0; at->float_operation == IR_FLOAT_FUNCTION && i < COUNT_OF(functions); i++)
        if (strcmp(functions[i].name, at->text) == 0)
            return &functions[i];
    return NULL;
}

bool float_is_signalling(double value)
{
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return isnan(value) && !(bits >> 51 & 1);
}

/* A cast would make a signalling NaN quiet. */
static float as_single(double value)
{
    return float_is_signalling(value) ? copysignf(__builtin_nansf(""), signbit(value) ? -1 : 1)
                                      : (float)value;
}

static double as_double(float value)
{
    uint32_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return isnan(value) && !(bits >> 22 & 1) ? copysign(__builtin_nans(""), value) : value;
}

double float_apply(const float_function *function, unsigned width, double a, double b)
{
    if (width == 32 && function->single_unary)
        return as_double(function->single_unary(as_single(a)));
    if (width == 32 && function->single_binary)
        return as_double(function->single_binary(as_single(a), as_single(b)));
    double result = function->unary ? function->unary(a) : function->binary(a, b);
    return width == 32 ? as_double(as_single(result)) : result;
}

bool float_may_be_unrounded(const ir_instruction *at)
{
    return at->size == IR_FLOAT_MAY_BE_UNROUNDED && at->float_operation != IR_FLOAT_COMPARE &&
           at->float_operation <= IR_FLOAT_FROM_UNSIGNED;
}

/* Knuth's two-sum recovers what the addition drops. */
static double sum_error(double a, double b, double rounded)
{
    double sum = a + b, from_b = sum - a;
    return (sum - rounded) + ((a - (sum - from_b)) + (b - from_b));
}

/* It has the sign of the true result less the rounded one. */
static double rounding_error(ir_float_operation operation, double a, double b, double rounded)
{
    bool scales = operation == IR_FLOAT_MULTIPLY || operation == IR_FLOAT_DIVIDE;
    if (!isfinite(a) || !isfinite(b) || (scales && (a == 0 || b == 0)))
        return 0;
    if (isinf(rounded))
        return -rounded;
    if (scales && rounded == 0)
        return copysign(1, rounded);
    if (operation == IR_FLOAT_MULTIPLY)
        return fma(a, b, -rounded);
    if (operation == IR_FLOAT_DIVIDE)
        return fma(-rounded, b, a) * copysign(1, b);
    if (operation == IR_FLOAT_RESIZE)
        return a - rounded;
    return sum_error(a, operation == IR_FLOAT_ADD ? b : -b, rounded);
}

double float_other_neighbour(const ir_instruction *at, double a, double b, double rounded)
{
    double error = rounding_error(at->float_operation, a, b, rounded);
    unsigned width = at->results->width;
    int step = (error > 0) - (error < 0);
    return float_of_rank((wide)float_rank(rounded, width) + step, width);
}

double float_from_bits(uint64_t bits, unsigned width)
{
    float single = 0;
    double value = 0;
    memcpy(&single, &bits, sizeof single);
    memcpy(&value, &bits, sizeof value);
    return width == 32 ? as_double(single) : value;
}

uint64_t float_to_bits(double value, unsigned width)
{
    float single = as_single(value);
    uint64_t bits = 0;
    memcpy(&bits, width == 32 ? (const void *)&single : (const void *)&value, width / 8);
    return bits;
}

double float_from_integer(wide value, unsigned width)
{
    return width == 32 ? (float)value : (double)value;
}

unsigned float_order(double a, double b)
{
    if (isnan(a) || isnan(b))
        return IR_FLOAT_IS_NAN;
    return a < b ? IR_FLOAT_IS_LESS : a > b ? IR_FLOAT_IS_GREATER : IR_FLOAT_IS_EQUAL;
}

static range results_of(const ir_instruction *conversion)
{
    return range_of_width(conversion->results->width,
                          conversion->float_operation == IR_FLOAT_TO_SIGNED);
}

bool float_fits(const ir_instruction *conversion, double value)
{
    range results = results_of(conversion);
    return trunc(value) >= (double)results.low && value < (double)(results.high + 1);
}

/* x86 converts only to signed numbers. A negative one becomes unsigned by wrapping. */
static wide overflow_on_x86(range results, double value)
{
    if (results.low)
        return results.low;
    wide half = (results.high + 1) / 2;
    return value < 0 && value > -(double)half ? results.high + 1 + (wide)value : half;
}

bool float_to_integer(const ir_instruction *conversion, double value, wide *result)
{
    range results = results_of(conversion);
    if (float_fits(conversion, value))
        *result = (wide)value;
    else if (conversion->size == IR_OVERFLOW_IS_UNKNOWN)
        return false;
    else if (conversion->size == IR_OVERFLOW_AS_ON_X86)
        *result = overflow_on_x86(results, value);
    else if (isnan(value))
        *result = conversion->size == IR_OVERFLOW_AS_ON_ARM ? 0 : results.high;
    else
        *result = value < 0 ? results.low : results.high;
    return true;
}

static bool fold_function(const ir_instruction *at, const double *values, uint64_t *result)
{
    unsigned width = at->results->width;
    const float_function *function = float_function_of(at);
    if (function)
        *result = float_to_bits(float_apply(function, width, values[0], values[1]), width);
    else if (at->operand_count == 3 && width == 32)
        *result = float_to_bits(fmaf((float)values[0], (float)values[1], (float)values[2]), width);
    else if (at->operand_count == 3)
        *result = float_to_bits(fma(values[0], values[1], values[2]), width);
    return function || at->operand_count == 3;
}

bool float_fold(const ir_instruction *at, const uint64_t *operands, uint64_t *result)
{
    double values[3] = {0};
    for (uint32_t i = 0; i < MIN(at->operand_count, COUNT_OF(values)); i++)
        values[i] = float_from_bits(operands[i], at->operands[i].width);
    unsigned width = at->results->width;
    wide number = operands[0];
    switch (at->float_operation) {
    case IR_FLOAT_COMPARE:
        *result = (float_order(values[0], values[1]) & at->size) != 0;
        return true;
    case IR_FLOAT_FROM_SIGNED:
    case IR_FLOAT_FROM_UNSIGNED:
        if (at->float_operation == IR_FLOAT_FROM_SIGNED)
            number = signed_value(operands[0], at->operands->width);
        *result = float_to_bits(float_from_integer(number, width), width);
        return true;
    case IR_FLOAT_TO_SIGNED:
    case IR_FLOAT_TO_UNSIGNED: {
        bool is_known = float_to_integer(at, values[0], &number);
        *result = (uint64_t)number;
        return is_known;
    }
    default:
        return fold_function(at, values, result);
    }
}
