/* The outer links of the list are never written: they lie inside the range that calloc zeroed. A
 * node taken from either end of the segment must still have them, and the zeros around them. */
#include "../support/common.h"

struct node {
    long before[3];
    struct node *next, *previous;
    long after[3];
};

int main(void)
{
    struct node *first = NULL, *last = NULL;
    do {
        struct node *node = calloc(1, sizeof *node);
        if (!node)
            abort();
        if (last) {
            last->next = node;
            node->previous = last;
        } else {
            first = node;
        }
        last = node;
    } while (input());

    assert(!first->previous && !last->next);
    while (last) {
        struct node *node = last;
        assert(node->before[2] == 0 && node->after[0] == 0);
        last = node->previous;
        if (UNLESS_BUG(last != NULL, node == first))
            last->next = NULL; /* expect(BUG): null-deref */
        free(node);
    }
}
