/* An owned block is freed, and the cells after it move down. */
#include "../support/common.h"

int main(void)
{
    size_t count = (size_t)input_between(2, 1000000), index = (size_t)input_between(0, 1);
    int **cells = allocate(count * sizeof *cells);
    for (size_t i = 0; i < count; i++)
        cells[i] = allocate(sizeof **cells);
    free(cells[index]);
    count--;
    memmove(cells + index, cells + index + 1, (count - index) * UNLESS_BUG(sizeof *cells, 0));
    while (count--)
        free(cells[count]); /* expect(BUG): double-free */
    free(cells);
}
