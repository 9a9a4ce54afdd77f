/* All of main's arguments are terminated strings. */
#include "../support/common.h"

#include <string.h>

int main(int argc, char **argv)
{
    for (int i = 1; i < argc; i++) {
        char *path = allocate(strlen(argv[i]) + UNLESS_BUG(2, 1));
        strcpy(path, argv[i]);
        strcat(path, "/"); /* expect(BUG): out-of-bounds */
        free(path);
    }
}
