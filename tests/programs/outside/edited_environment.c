/* A string that the program edits through environ may no longer hold its variable.
 * options(BUG): --search abstract --timeout 1
 * verdict(BUG): unknown
 */
#include "../support/common.h"

extern char **environ;

int main(void)
{
    if (setenv("MODE", "fast", 1))
        return 1;
    if (environ[0])
        environ[0][0] = 0;
    const char *mode = getenv("MODE");
    return UNLESS_BUG(mode && *mode, *mode);
}
