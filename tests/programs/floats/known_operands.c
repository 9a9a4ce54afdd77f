/* Operators, libm and conversions are computed when their operands are known. */
#include "../support/common.h"

#include <errno.h>
#include <limits.h>
#include <math.h>

int main(void)
{
    double zero = 0, two = 2, large = 1e10, whole;
    double (*rounding)(double) = floor;
    int n = 1, exponent;
    assert(rounding(-two / 4) == -1 && round(two + 0.5) == 3 && lrint(two + 0.5) == 2);
    assert(sqrt(two * 8) == 4 && pow(two, 10) == 1024 && fmin(zero / zero, two) == 2);
    assert(sqrtf((float)two) == 1.41421354F && log10(large) == 10 && fma(two, two, 1) == 5);
    assert(frexp(two * 6, &exponent) == 0.75 && exponent == 4 && ldexp(two, 3) == 16);
    assert(modf(-two * 1.25, &whole) == -0.5 && whole == -2 && fmod(large, 7) == 4);
    long double third = 1 / (two + 1.0L);
    assert(third != 1 / (two + 1) && (int)ceill(third * 7 + 1) == 4 && (float)-third < 0);
    errno = 0;
    assert(isinf(log(zero)) && errno == ERANGE && isnan(sqrt(-two)) && errno == EDOM);
    assert((int)large == INT_MIN && (int)(zero / zero) == INT_MIN && (unsigned)-two == UINT_MAX - 1);
    char *text = allocate((size_t)UNLESS_BUG(ceil, floor)(1.5 * n));
    text[n] = 0; /* expect(BUG): out-of-bounds */
    free(text);
}
