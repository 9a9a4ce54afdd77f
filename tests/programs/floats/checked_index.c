/* Comparisons bound the index that any double is converted to, unless a NaN slips through. */
#include "../support/common.h"

#include <math.h>

double __VERIFIER_nondet_double(void);

static int counts[10];

static void count_value(double x)
{
    if (x >= 0 && UNLESS_BUG(x < 10, x <= 10))
        counts[(int)x]++; /* expect(BUG): out-of-bounds */
}

static void count_ratio(double ratio)
{
#ifndef NAN_PASSES
    if (isnan(ratio))
        return;
#endif
    if (ratio < 0 || ratio >= 1.0)
        return;
    while (input())
        counts[(int)(ratio * 10)] = 1; /* expect(NAN_PASSES): out-of-bounds */
}

int main(void)
{
    count_value(__VERIFIER_nondet_double());
    count_ratio(__VERIFIER_nondet_double());
}
