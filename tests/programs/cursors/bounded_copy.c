/* A copy counts its room down into the middle of a struct, and afterwards asks how the loop ended. */
#include "../support/common.h"

#include <stddef.h>

struct record {
    long serial;
    char name[5000];
};

static size_t copy_name(char *to, const char *from, size_t room)
{
    const char *next = from;
    while (--room != 0)
        if ((*to++ = *next++) == 0)
            break;
    if (room == UNLESS_BUG(0, 4990)) {
        *to = 0;
        while (*next++) /* expect(BUG): out-of-bounds */
            continue;
    }
    return (size_t)(next - from) - 1;
}

int main(int argc, char **argv)
{
    struct record record = {0};
    for (int i = 1; i < argc; i++)
        if (copy_name(record.name, argv[i], sizeof record.name) >= sizeof record.name)
            return 1;
    return 0;
}
