/* Copying an uninitialised field is allowed; branching on it, or printing it, is not.
 * options: --check deref,uninit
 */
#include "../support/common.h"

#include <stdio.h>

struct pair {
    int set, unset;
};

int main(void)
{
    struct pair original, copy;
    original.set = input();
    copy = original;
    if (UNLESS_BUG(copy.set, copy.unset)) /* expect(BUG): uninit */
        return 1;
#ifdef PRINTED
    printf("%d\n", copy.unset); /* expect(PRINTED): uninit */
#endif
}
