/* A bit-field's width bounds it, and writing it leaves its neighbours alone. */
#include "../support/common.h"

struct __attribute__((packed)) header {
    unsigned version : 2, kind : UNLESS_BUG(3, 4), length : 11;
    char *body;
};

int main(void)
{
    char names[8];
    struct header header = {.version = 2, .length = 1500, .body = names};
    header.kind = input();
    assert(header.version == 2 && header.length == 1500);
    header.body[header.kind] = 0; /* expect(BUG): out-of-bounds */
}
