/* A singly linked ring is rotated and then freed up to its start.
 * options: --check deref,free
 */
#include "../support/list.h"

int main(void)
{
    struct item *ring = prepend(NULL, 0);
    ring->next = ring;
    while (input())
        ring->next = prepend(ring->next, 0);
    while (input())
        ring = ring->next;
    struct item *item = ring->next;
    while (UNLESS_BUG(item != ring, item)) {
        struct item *next = item->next; /* expect(BUG): use-after-free */
        free(item);
        item = next;
    }
    free(ring);
}
