/* The text for an unknown error number lasts only until the next one. */
#include "../support/common.h"

int main(void)
{
    const char *first = strerror(UNLESS_BUG(2, 1000)), *second = strerror(1001);
    return strlen(first) + strlen(second) == 0; /* expect(BUG): use-after-free */
}
