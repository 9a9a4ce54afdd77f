/* Handlers form a chain, and the inner one throws again. A frame that is left loses its blocks. */
#include "../support/common.h"

#include <setjmp.h>

static jmp_buf *handler;

static int risky(void)
{
    if (input())
        longjmp(*handler, 1);
    return 7;
}

static int guarded(void)
{
    jmp_buf inner, *outer = handler;
    char *volatile block = allocate(4);
    handler = &inner;
    if (setjmp(inner)) {
        if (UNLESS_BUG(1, 0))
            free(block);
        handler = outer;
        longjmp(*handler, 2); /* expect(BUG): leak */
    }
    int result = risky();
    free(block);
    handler = outer;
    return result;
}

int main(void)
{
    jmp_buf outermost;
    volatile int result = 1;
    handler = &outermost;
    switch (setjmp(outermost)) {
    case 0:
        result = guarded();
        return 0;
    case 2:
        assert(result == 1);
        return 1;
    default:
        assert(!"the inner handler passes 2");
    }
}
