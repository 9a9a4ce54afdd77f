/* The built-in spelling jumps back any number of times. Each landing ends the younger objects. */
#include "../support/common.h"

static void *buffer[5];
static char *volatile scratch;

static void retry(void)
{
    __builtin_longjmp(buffer, 1);
}

int main(void)
{
    if (__builtin_setjmp(buffer) && UNLESS_BUG(0, 1))
        scratch[0] = 0; /* expect(BUG): use-after-scope */
    {
        char line[4];
        scratch = line;
        scratch[3] = 0;
        if (input())
            retry();
    }
    return 0;
}
