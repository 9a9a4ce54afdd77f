/* A loop that does not change an index leaves it the bounds that the loop before has found. */
#include "../support/common.h"

static size_t stop_count;

int main(void)
{
    size_t *stops = allocate(UNLESS_BUG(4, 3) * sizeof *stops), column = 0;
    for (; stop_count < 3; stop_count++)
        stops[stop_count] = (size_t)input_between(1, 1000);
    while (input()) {
        size_t i = 0;
        while (i < stop_count && column >= stops[i])
            i++;
        do
            column++;
        while (input() && column < stops[i]); // expect(BUG): out-of-bounds
    }
    free(stops);
}
