/* Each element of an array of any size owns a block. */
#include "../support/common.h"

int main(void)
{
    int count = input_between(1, 1000000);
    char **rows = allocate(count * sizeof *rows);
    for (int i = 0; i < count; i++)
        rows[i] = allocate(4);
    for (int i = UNLESS_BUG(0, 1); i < count; i++)
        free(rows[i]);
    free(rows); /* expect(BUG): leak */
}
