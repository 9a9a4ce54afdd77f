/* Arithmetic. Integer functions and those on a sign bit are exact; the rest give stand-ins. */
#include "libc.h"

#define ABSOLUTE(name, type)                                                                       \
    type name(type value)                                                                          \
    {                                                                                              \
        return value < 0 ? (type)(0 - (unsigned type)value) : value;                               \
    }

ABSOLUTE(abs, int)
ABSOLUTE(labs, long)
ABSOLUTE(llabs, long long)
ABSOLUTE(imaxabs, long long)

#define DIVISION(name, type)                                                                       \
    struct name##_result {                                                                         \
        type quotient, remainder;                                                                  \
    } name(type dividend, type divisor)                                                            \
    {                                                                                              \
        return (struct name##_result){dividend / divisor, dividend % divisor};                     \
    }

DIVISION(div, int)
DIVISION(ldiv, long)
DIVISION(lldiv, long long)

int ffs(int value)
{
    return value ? __builtin_ctz(value) + 1 : 0;
}

typedef union double_bits {
    double value;
    unsigned long long bits;
} double_bits;

static const unsigned long long sign_bit = 1ULL << 63, infinity = 0x7ffULL << 52;

static unsigned long long magnitude(double value)
{
    return (double_bits){value}.bits & ~sign_bit;
}

double fabs(double value)
{
    return (double_bits){.bits = magnitude(value)}.value;
}

double copysign(double value, double sign)
{
    return (double_bits){.bits = magnitude(value) | ((double_bits){sign}.bits & sign_bit)}.value;
}

int __isnan(double value)
{
    return magnitude(value) > infinity;
}

int __finite(double value)
{
    return magnitude(value) < infinity;
}

int __isinf(double value)
{
    return (magnitude(value) == infinity) * (1 - 2 * (int)((double_bits){value}.bits >> 63));
}

/* Any of these may report a range or domain error. */
static double stand_in(void)
{
    errno = (int)memprove_approximate(8);
    return __memprove_approximate_double();
}

/* The arguments are numbers that cannot matter, so they are not declared. */
#define APPROXIMATE(name)                                                                          \
    double name(void)                                                                              \
    {                                                                                              \
        return stand_in();                                                                         \
    }                                                                                              \
    float name##f(void)                                                                            \
    {                                                                                              \
        return (float)stand_in();                                                                  \
    }

APPROXIMATE(acos)
APPROXIMATE(acosh)
APPROXIMATE(asin)
APPROXIMATE(asinh)
APPROXIMATE(atan)
APPROXIMATE(atan2)
APPROXIMATE(atanh)
APPROXIMATE(cbrt)
APPROXIMATE(ceil)
APPROXIMATE(cos)
APPROXIMATE(cosh)
APPROXIMATE(erf)
APPROXIMATE(erfc)
APPROXIMATE(exp)
APPROXIMATE(exp2)
APPROXIMATE(expm1)
APPROXIMATE(fdim)
APPROXIMATE(floor)
APPROXIMATE(fma)
APPROXIMATE(fmax)
APPROXIMATE(fmin)
APPROXIMATE(fmod)
APPROXIMATE(hypot)
APPROXIMATE(ldexp)
APPROXIMATE(lgamma)
APPROXIMATE(log)
APPROXIMATE(log10)
APPROXIMATE(log1p)
APPROXIMATE(log2)
APPROXIMATE(nearbyint)
APPROXIMATE(nextafter)
APPROXIMATE(pow)
APPROXIMATE(remainder)
APPROXIMATE(rint)
APPROXIMATE(round)
APPROXIMATE(scalbn)
APPROXIMATE(sin)
APPROXIMATE(sinh)
APPROXIMATE(sqrt)
APPROXIMATE(tan)
APPROXIMATE(tanh)
APPROXIMATE(tgamma)
APPROXIMATE(trunc)

#define ROUNDS_TO(type, name)                                                                      \
    type name(void)                                                                                \
    {                                                                                              \
        return (type)memprove_approximate(8 * sizeof(type));                                       \
    }

ROUNDS_TO(long, lround)
ROUNDS_TO(long, lrint)
ROUNDS_TO(long long, llround)
ROUNDS_TO(long long, llrint)

double frexp(double value, int *exponent)
{
    (void)value;
    *exponent = (int)memprove_approximate(32);
    return __memprove_approximate_double();
}

double modf(double value, double *whole)
{
    (void)value;
    *whole = __memprove_approximate_double();
    return __memprove_approximate_double();
}
