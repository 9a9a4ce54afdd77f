/* qsort moves whole elements, pointers included, and needs the right count.
 * assumes: qsort gets is a consistent order
 */
#include "../support/common.h"

struct row {
    int rank;
    char *name;
};

static int by_rank(const void *first, const void *second)
{
    return ((const struct row *)first)->rank - ((const struct row *)second)->rank;
}

int main(void)
{
    struct row rows[3];
    for (int i = 0; i < 3; i++)
        rows[i] = (struct row){input_between(0, 99), allocate(1)};
    qsort(rows, UNLESS_BUG(3, 4), sizeof *rows, by_rank); /* expect(BUG): out-of-bounds */
    assert(rows[0].rank <= rows[2].rank);
    for (int i = 0; i < 3; i++)
        free(rows[i].name);
}
