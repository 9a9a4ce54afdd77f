/* A precondition becomes a finding where a caller in the program breaks it. */
#include "../support/common.h"

struct counter {
    int count;
};

void counter_reset(struct counter *counter)
{
    counter->count = 0; /* expect(BUG): null-deref */
}

struct counter *counter_new(void)
{
    struct counter *counter = malloc(sizeof *counter);
    if (UNLESS_BUG(counter != NULL, 1))
        counter_reset(counter);
    return counter;
}
