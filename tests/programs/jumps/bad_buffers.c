/* A jump needs a buffer that setjmp has filled, in a function that has not returned. */
#include "../support/common.h"

#include <setjmp.h>

static jmp_buf buffer;

static int set_up(void)
{
    if (setjmp(buffer))
        return 1;
    return 0;
}

static void leave(void)
{
    longjmp(buffer, 1); /* expect(RETURNED): use-after-scope */ /* expect(UNSET): invalid-deref */
}

int main(void)
{
#if defined(RETURNED)
    set_up();
#elif !defined(UNSET)
    set_up();
    if (setjmp(buffer))
        return 0;
#endif
    leave();
}
