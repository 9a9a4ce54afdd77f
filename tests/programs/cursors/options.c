/* Options are eaten from the front of main's arguments, and the rest are files to copy. */
#include "../support/common.h"

#include <fcntl.h>
#include <unistd.h>

static const char *program, *suffix = "";

static void copy(int from)
{
    char block[8192];
    for (ssize_t left; (left = read(from, block, sizeof block)) > 0;) {
        const char *rest = block + UNLESS_BUG(0, 1);
        for (ssize_t done; left > 0; left -= done, rest += done)
            if ((done = write(1, rest, (size_t)left)) <= 0) /* expect(BUG): out-of-bounds */
                return;
    }
}

int main(int argc, char **argv)
{
    (void)argc;
    for (program = *argv++; *argv && **argv == '-'; argv++) {
        while (*++*argv) {
            if (**argv == 's' && argv[1]) {
                suffix = *++argv;
                break;
            }
        }
    }
    for (; *argv; argv++) {
        if (!**argv)
            *argv = "/dev/null";
        copy(open(*argv, O_RDONLY));
    }
    return strlen(program) > strlen(suffix);
}
