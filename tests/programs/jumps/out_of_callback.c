/* A jump leaves qsort from its comparison, skips what follows, and carries its value. */
#include "../support/common.h"

#include <setjmp.h>

static sigjmp_buf on_tie;

static int compare(const void *first, const void *second)
{
    if (*(const int *)first == *(const int *)second)
        siglongjmp(on_tie, UNLESS_BUG(2, 3));
    return *(const int *)first - *(const int *)second;
}

int main(void)
{
    int numbers[] = {4, 4};
    char seen[3];
    int code = sigsetjmp(on_tie, 1);
    seen[code] = 1; /* expect(BUG): out-of-bounds */
    if (code == 0) {
        qsort(numbers, 2, sizeof *numbers, compare);
        assert(!"the two are always compared");
    }
    return seen[0];
}
