/* Vertices point to any others, also in cycles. A list of all of them owns them.
 * options: --malloc-never-fails --search pooled
 * verdict(CYCLE): unknown
 * reason(CYCLE): leak */
#include "../support/common.h"

struct vertex {
    struct vertex *next, *edge;
};

static struct vertex *any_of(struct vertex *all)
{
    while (all->next && input())
        all = all->next;
    return all;
}

int main(void)
{
    struct vertex *all = NULL;
    do {
        struct vertex *vertex = malloc(sizeof *vertex);
        *vertex = (struct vertex){all, NULL};
        all = vertex;
        any_of(all)->edge = vertex;
#ifdef CYCLE
        if (all->next && all->next->next && all->next->next->edge == all->next) {
            all->next->edge = all->next->next;
            all->next = NULL;
        }
#endif
    } while (input());
    for (struct vertex *at = all; at && input();)
        at = at->edge;
    for (struct vertex *next; all; all = next) {
        next = all->next;
        free(all);
    }
}
