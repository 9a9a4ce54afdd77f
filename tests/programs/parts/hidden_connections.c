/* Two blocks that look independent, and the ways in which code for one can reach the other.
 * options: --search parts */
#include "../support/common.h"

static char *remembered;
static int is_gone;

static void remember(char *block)
{
    remembered = block;
}

static void forget(void)
{
    free(remembered);
}

static void (*const hooks[])(void) = {forget};

static void mark_if(const char *block)
{
    is_gone = block[0];
}

static char *same(char *block)
{
    return block;
}

int main(void)
{
    char *first = allocate(4), *second = allocate(4);
    int index = 0;
    remember(first);
    first[0] = second[0] = 0;
    while (input()) {
        second[0] = (char)input();
        first[1] = 1;
    }
#if defined(GLOBAL)
    forget();
#elif defined(TABLE)
    hooks[0]();
    first[0] = 1; /* expect(TABLE): use-after-free */
#elif defined(RESULT)
    free(same(first));
    first[0] = 1; /* expect(RESULT): use-after-free */
#elif defined(CONTROL)
    if (second[0] == 7)
        index = 4;
#elif defined(FLAG)
    mark_if(second);
    index = is_gone ? 4 : 0;
#endif
    first[0] = 1;                                          /* expect(GLOBAL): use-after-free */
    first[index] = 2; /* expect(CONTROL): out-of-bounds */ /* expect(FLAG): out-of-bounds */
    free(first);
    free(second);
    return 0;
}
