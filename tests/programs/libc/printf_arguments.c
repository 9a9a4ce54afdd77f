/* %s reads its argument, up to the precision. */
#include "../support/common.h"

#include <stdio.h>

int main(void)
{
    char tag[2] = {'o', 'k'}, *name = strdup("name");
    if (!name)
        return 1;
    printf("%5.1f %lld %.*s\n", 1.5, 2LL, UNLESS_BUG(2, 3), tag); /* expect(BUG): out-of-bounds */
    fprintf(stderr, "%d: %s\n", input(), name);
    free(name);
#ifdef FREED
    printf("%c%s\n", '-', name); /* expect(FREED): use-after-free */
#endif
}
