/* setenv copies its value, and putenv keeps the string that it gets. */
#include "../support/common.h"

int main(void)
{
    char value[] = "on", *assignment = strcpy(allocate(8), "SIZE=12");
    if (setenv("MODE", value, 1) != 0 || putenv(assignment) != 0)
        abort();
    value[1] = assignment[6] = 0;
    assert(strlen(getenv("MODE")) == 2 && strlen(getenv("SIZE")) == 1);
#ifndef BUG
    unsetenv("SIZE");
#endif
    free(assignment);
    return getenv("SIZE") != NULL; /* expect(BUG): use-after-free */
}
