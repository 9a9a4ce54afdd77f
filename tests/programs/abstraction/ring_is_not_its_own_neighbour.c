/* A doubly linked ring with no head: the run of nodes that folds must stop before it meets its own
 * start. Counting one node twice would make the ring longer than it is, and hide the twin's error.
 */
#include "../support/common.h"

struct node {
    struct node *next, *previous;
};

static void insert_after(struct node *before)
{
    struct node *node = allocate(sizeof *node);
    *node = (struct node){before->next, before};
    before->next->previous = node;
    before->next = node;
}

int main(void)
{
    struct node *ring = allocate(sizeof *ring);
    *ring = (struct node){ring, ring};
    insert_after(ring);
    insert_after(ring);
    insert_after(ring);
    while (input())
        insert_after(ring);
    while (input())
        ring = ring->previous;

    assert(ring->next->next->next != ring);
#ifdef BUG
    assert(ring->next->next->next->next != ring); /* expect(BUG): assertion */
#endif
    ring->previous->next = NULL;
    while (ring) {
        struct node *next = ring->next;
        free(ring);
        ring = next;
    }
}
