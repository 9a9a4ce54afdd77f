/* A path that the kernel has accepted is neither empty nor longer than PATH_MAX allows. */
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

int main(void)
{
    char copy[PATH_MAX];
    struct stat status;
    const char *path = getenv("TARGET");
    if (!path)
        return 1;
#ifndef BUG
    if (stat(path, &status) != 0 && access(path, F_OK) != 0)
        return 1;
#endif
    int is_directory = path[strlen(path) - 1] == '/'; /* expect(BUG): out-of-bounds */
    strcpy(copy, path);                               /* expect(BUG): out-of-bounds */
    return is_directory;
}
