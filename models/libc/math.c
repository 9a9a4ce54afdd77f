/* Arithmetic. The executor computes the functions on floats, exactly or as ranges, when it meets a
 * call of __memprove_double_NAME or __memprove_float_NAME. The models add errno, and the functions
 * that are made of others. */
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
DIVISION(imaxdiv, long long)

int ffsl(long value)
{
    return value ? __builtin_ctzl(value) + 1 : 0;
}

int ffsll(long long value)
{
    return value ? __builtin_ctzll(value) + 1 : 0;
}

int ffs(int value)
{
    return value ? __builtin_ctz(value) + 1 : 0;
}

enum { DOMAIN_ERROR = 33 };

static int is_known(double value)
{
    union {
        double value;
        long long bits;
    } both = {value};
    return memprove_is_constant(both.bits);
}

/* A result that is NaN or infinite, where the arguments are not, is an error. A tiny one may be. */
static void report_error(double result, double a, double b, int may_underflow)
{
    if (!(is_known(result) & is_known(a) & is_known(b)) ||
        (may_underflow && a != 0 && __builtin_fabs(result) < __FLT_MIN__))
        errno = (int)memprove_approximate(8);
    else if (__builtin_isnan(result) && !__builtin_isnan(a) && !__builtin_isnan(b))
        errno = DOMAIN_ERROR;
    else if (__builtin_isinf(result) && __builtin_isfinite(a) && __builtin_isfinite(b))
        errno = ERANGE;
}

#define NO_ERROR(result, a, b)
#define PLAIN_ERROR(result, a, b) report_error(result, a, b, 0)
#define UNKNOWN_ERROR(result, a, b) (errno = (int)memprove_approximate(8))
#define ERROR_OR_UNDERFLOW(result, a, b) report_error(result, a, b, 1)

#define UNARY_FOR(type, name, function, report)                                                    \
    type __memprove_##type##_##function(type a);                                                   \
    type name(type a)                                                                              \
    {                                                                                              \
        type result = __memprove_##type##_##function(a);                                           \
        report(result, a, a);                                                                      \
        return result;                                                                             \
    }
#define BINARY_FOR(type, name, function, second_type, report)                                      \
    type __memprove_##type##_##function(type a, type b);                                           \
    type name(type a, second_type b)                                                               \
    {                                                                                              \
        type result = __memprove_##type##_##function(a, (type)b);                                  \
        report(result, a, b);                                                                      \
        return result;                                                                             \
    }
#define UNARY(name, report)                                                                        \
    UNARY_FOR(double, name, name, report) UNARY_FOR(float, name##f, name, report)
#define BINARY(name, report)                                                                       \
    BINARY_FOR(double, name, name, double, report) BINARY_FOR(float, name##f, name, float, report)

UNARY(fabs, NO_ERROR)
UNARY(ceil, NO_ERROR)
UNARY(floor, NO_ERROR)
UNARY(trunc, NO_ERROR)
UNARY(round, NO_ERROR)
UNARY(rint, NO_ERROR)
UNARY(logb, NO_ERROR)
UNARY(cbrt, NO_ERROR)
UNARY(tanh, NO_ERROR)
UNARY(sqrt, PLAIN_ERROR)
UNARY(acos, PLAIN_ERROR)
UNARY(acosh, PLAIN_ERROR)
UNARY(asin, PLAIN_ERROR)
UNARY(asinh, PLAIN_ERROR)
UNARY(atan, PLAIN_ERROR)
UNARY(atanh, PLAIN_ERROR)
UNARY(cos, PLAIN_ERROR)
UNARY(cosh, PLAIN_ERROR)
UNARY(sin, PLAIN_ERROR)
UNARY(sinh, PLAIN_ERROR)
UNARY(tan, PLAIN_ERROR)
UNARY(erf, PLAIN_ERROR)
UNARY(expm1, PLAIN_ERROR)
UNARY(log, PLAIN_ERROR)
UNARY(log10, PLAIN_ERROR)
UNARY(log1p, PLAIN_ERROR)
UNARY(log2, PLAIN_ERROR)
UNARY(lgamma, PLAIN_ERROR)
UNARY(erfc, ERROR_OR_UNDERFLOW)
UNARY(exp, ERROR_OR_UNDERFLOW)
UNARY(exp10, ERROR_OR_UNDERFLOW)
UNARY(exp2, ERROR_OR_UNDERFLOW)
UNARY(tgamma, ERROR_OR_UNDERFLOW)
BINARY(copysign, NO_ERROR)
BINARY(fmin, NO_ERROR)
BINARY(fmax, NO_ERROR)
BINARY(fdim, PLAIN_ERROR)
BINARY(fmod, PLAIN_ERROR)
BINARY(hypot, PLAIN_ERROR)
BINARY(remainder, PLAIN_ERROR)
BINARY(atan2, ERROR_OR_UNDERFLOW)
BINARY(nextafter, ERROR_OR_UNDERFLOW)
BINARY(pow, ERROR_OR_UNDERFLOW)
UNARY_FOR(double, nearbyint, rint, NO_ERROR)
UNARY_FOR(float, nearbyintf, rint, NO_ERROR)
BINARY_FOR(double, ldexp, ldexp, int, ERROR_OR_UNDERFLOW)
BINARY_FOR(float, ldexpf, ldexp, int, ERROR_OR_UNDERFLOW)
BINARY_FOR(double, scalbn, ldexp, int, ERROR_OR_UNDERFLOW)
BINARY_FOR(float, scalbnf, ldexp, int, ERROR_OR_UNDERFLOW)

typedef long double extended;

UNARY_FOR(extended, fabsl, fabs, NO_ERROR)
UNARY_FOR(extended, ceill, ceil, NO_ERROR)
UNARY_FOR(extended, floorl, floor, NO_ERROR)
UNARY_FOR(extended, truncl, trunc, NO_ERROR)
UNARY_FOR(extended, roundl, round, NO_ERROR)
UNARY_FOR(extended, rintl, rint, NO_ERROR)
UNARY_FOR(extended, sqrtl, sqrt, UNKNOWN_ERROR)
UNARY_FOR(extended, expl, exp, UNKNOWN_ERROR)
UNARY_FOR(extended, logl, log, UNKNOWN_ERROR)
UNARY_FOR(extended, log2l, log2, UNKNOWN_ERROR)
UNARY_FOR(extended, log10l, log10, UNKNOWN_ERROR)
BINARY_FOR(extended, fminl, fmin, extended, NO_ERROR)
BINARY_FOR(extended, fmaxl, fmax, extended, NO_ERROR)
BINARY_FOR(extended, fmodl, fmod, extended, UNKNOWN_ERROR)
BINARY_FOR(extended, powl, pow, extended, UNKNOWN_ERROR)

#define ROUNDS_TO(integer, name, type, function)                                                   \
    integer name(type value)                                                                       \
    {                                                                                              \
        return (integer)__memprove_##type##_##function(value);                                     \
    }

#define COMPOSED(type, suffix)                                                                     \
    ROUNDS_TO(long, lround##suffix, type, round)                                                   \
    ROUNDS_TO(long, lrint##suffix, type, rint)                                                     \
    ROUNDS_TO(long long, llround##suffix, type, round)                                             \
    ROUNDS_TO(long long, llrint##suffix, type, rint)                                               \
    type __memprove_##type##_fma(type a, type b, type c);                                          \
    type fma##suffix(type a, type b, type c)                                                       \
    {                                                                                              \
        return __memprove_##type##_fma(a, b, c);                                                   \
    }                                                                                              \
    type __memprove_##type##_frexp(type value);                                                    \
    type frexp##suffix(type value, int *exponent)                                                  \
    {                                                                                              \
        *exponent = value != 0 && __builtin_isfinite(value) ? (int)logb(value) + 1 : 0;            \
        return __memprove_##type##_frexp(value);                                                   \
    }                                                                                              \
    type modf##suffix(type value, type *whole)                                                     \
    {                                                                                              \
        *whole = trunc##suffix(value);                                                             \
        return __builtin_isinf(value) ? copysign##suffix(0, value)                                 \
                                      : __memprove_##type##_fmod(value, 1);                        \
    }                                                                                              \
    int __isnan##suffix(type value)                                                                \
    {                                                                                              \
        return __builtin_isnan(value);                                                             \
    }                                                                                              \
    int __finite##suffix(type value)                                                               \
    {                                                                                              \
        return __builtin_isfinite(value);                                                          \
    }                                                                                              \
    int __isinf##suffix(type value)                                                                \
    {                                                                                              \
        return __builtin_isinf_sign(value);                                                        \
    }

COMPOSED(double, )
COMPOSED(float, f)

/* All of the above, and the executor, round to nearest, which is mode 0. */
int fegetround(void)
{
    return 0;
}

int fesetround(int mode)
{
    if (mode)
        memprove_unsupported("fesetround changes how floating point is rounded");
    return 0;
}
