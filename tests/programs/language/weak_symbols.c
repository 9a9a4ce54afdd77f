/* A weak symbol that nobody defines may be NULL, and is the same all through a run. */
#include "../support/common.h"

void trace(int event) __attribute__((weak));
extern int levels[4] __attribute__((weak));

static void (*const hooks[])(int) = {trace};

int main(void)
{
    int is_traced = trace != NULL;
    if (is_traced)
        hooks[0](1);
#ifdef TABLE
    hooks[0](1); /* expect(TABLE): null-deref */
#endif
    if (UNLESS_BUG(is_traced, 1))
        trace(2); /* expect(BUG): null-deref */
#ifndef VARIABLE
    if (!levels)
        return 0;
#endif
    return levels[2]; /* expect(VARIABLE): null-deref */
}
