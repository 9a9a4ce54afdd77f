/* Small and large structs carry pointers into and out of functions. */
#include "../support/common.h"

struct slice {
    char *start;
    size_t size;
};

struct halves {
    struct slice low, high;
};

static struct halves split(struct slice whole)
{
    size_t half = whole.size / 2;
    return (struct halves){{whole.start, half}, {whole.start + half, UNLESS_BUG(whole.size - half, whole.size)}};
}

static void clear_high(struct halves halves)
{
    memset(halves.high.start, 0, halves.high.size); /* expect(BUG): out-of-bounds */
}

int main(void)
{
    char bytes[9];
    clear_high(split((struct slice){bytes, sizeof bytes}));
}
