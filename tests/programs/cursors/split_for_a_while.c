/* Each separator is a terminator while its prefix is in use. The walk starts after a leading one.
 */
#include "../support/common.h"

#include <errno.h>
#include <unistd.h>

int main(int argc, char **argv)
{
    char path[UNLESS_BUG(4096, 4)], *to = path;
    const char *from = argv[argc - 1];
    while ((*to = *from++))
        if (++to == path + sizeof path)
            return 1;
    for (char *at = path + (*path == '/'); *at; at++) {
        if (*at != '/')
            continue;
        *at = 0;
        if (access(path, 0) < 0 && errno != ENOENT)
            return 1;
        at[UNLESS_BUG(0, 2)] = '/'; // expect(BUG): out-of-bounds
    }
}
