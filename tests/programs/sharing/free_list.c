/* The unused cells of one block are linked through themselves.
 * options: --malloc-never-fails --search pooled
 * verdict(PAST_THE_END): unknown
 * reason(PAST_THE_END): no known place */
#include "../support/common.h"

struct cell {
    long payload;
    struct cell *next;
};

int main(void)
{
    int count = input();
    if (count < 1 || count > 100000)
        return 0;
    struct cell *cells = malloc(count * sizeof *cells), *unused = NULL, *used = NULL;
    for (int i = 0; i < count; i++) {
        cells[i].next = unused;
        unused = &cells[i];
    }
    while (input()) {
        struct cell **from = input() ? &used : &unused, **to = from == &used ? &unused : &used;
        struct cell *cell = *from;
        if (!cell)
            continue;
        *from = cell->next;
        cell->payload = input();
#ifdef PAST_THE_END
        cell->next = *to ? *to + 1 : NULL;
#else
        cell->next = *to;
#endif
        *to = cell;
    }
    free(cells);
}
