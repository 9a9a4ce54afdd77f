/* Forty branches in a row must not cost 2^40 paths. */
#include "../support/common.h"

#define STEP                                                                                                           \
    if (input())                                                                                                       \
        count++;
#define TEN_STEPS STEP STEP STEP STEP STEP STEP STEP STEP STEP STEP

int main(void)
{
    char tally[UNLESS_BUG(41, 40)];
    int count = 0;
    TEN_STEPS TEN_STEPS TEN_STEPS TEN_STEPS;
    tally[count] = 1; /* expect(BUG): out-of-bounds */
}
