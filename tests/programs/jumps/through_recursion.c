/* A recursive parser gives up by longjmp, and the handler frees what is left. */
#include "../support/common.h"

#include <setjmp.h>

static jmp_buf on_error;
static char *token;

static int parse(int depth)
{
    token = allocate(8);
    if (input())
        longjmp(on_error, depth + 1);
    free(token);
    if (UNLESS_BUG(1, depth < 2))
        token = NULL;
    if (input())
        longjmp(on_error, 0);
    return input() ? 1 + parse(depth < 100 ? depth + 1 : depth) : 0;
}

int main(void)
{
    if (setjmp(on_error)) {
        free(token); /* expect(BUG): double-free */
        return 1;
    }
    return parse(0);
}
