/* Structs pass and return by value, in registers and in memory, and the callee has its own copy.
 * flags(M32): -m32
 */
#include <assert.h>
#include <stdlib.h>

struct pair {
    int *pointer;
    float weight;
};

struct row {
    int cells[10];
};

struct flags {
    unsigned low : 3;
    int middle : 17;
    unsigned long long high : 40;
} __attribute__((packed));

static struct pair make_pair(void)
{
    return (struct pair){malloc(sizeof(int)), 1.5F};
}

static struct row changed(struct row row)
{
    row.cells[9]++;
    return row;
}

static struct flags negated(struct flags flags)
{
    flags.middle = -flags.middle;
    return flags;
}

int main(void)
{
    struct pair pair = make_pair();
    assert(pair.weight * 2 == 3);
    free(pair.pointer);
    struct row row = {.cells[9] = 4};
    assert(changed(row).cells[9] == 5 && row.cells[9] == 4);
    struct flags flags = negated((struct flags){5, 300, 1ULL << 39});
    assert(flags.low == 5 && flags.middle == -300 && flags.high == 1ULL << 39);
    return 0;
}
