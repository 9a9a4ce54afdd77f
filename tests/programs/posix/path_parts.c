/* dirname writes into its argument, and readlink writes no terminator. */
#include <libgen.h>
#include <string.h>
#include <unistd.h>

int main(void)
{
    char target[16], part[16];
#ifdef FULL
    ssize_t length = readlink("link", target, sizeof target);
#else
    ssize_t length = readlink("link", target, sizeof target - 1);
#endif
    if (length < 0)
        return 1;
    target[length] = 0; /* expect(FULL): out-of-bounds */
#ifdef LITERAL
    return *dirname("a/b"); /* expect(LITERAL): invalid-deref */
#elif !defined FULL
    strcpy(part, basename(target));
    strcpy(part, dirname(target));
#endif
}
