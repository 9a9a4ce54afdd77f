/* A tag in the low bits of a byte survives a loop, though the other bits are uninitialised. */
#include "../support/common.h"

struct value {
    unsigned kind : 2, mark : 5;
    union {
        long number;
        char *text;
    } as;
};

static void clear(struct value *value)
{
    if (value->kind == 1)
        free(value->as.text); /* expect(BUG): invalid-free */
    value->kind = UNLESS_BUG(0, 1);
}

int main(void)
{
    struct value value;
    value.kind = 1;
    value.mark = 0;
    value.as.text = allocate(3);
    while (input()) {
        clear(&value);
        value.as.number = 8;
    }
    clear(&value);
}
