/* The counter comes before the list in the state, and may wrap while the length does not. */
#include "../support/common.h"

struct node {
    struct node *next;
};

static unsigned length_of(const struct node *node)
{
    return node ? 1 + length_of(node->next) : 0;
}

int main(void)
{
    unsigned count = 0;
    struct node *head = NULL;
    do {
        struct node *node = allocate(sizeof *node);
        node->next = head;
        head = node;
        count += UNLESS_BUG(1, 1 + (count == 6));
    } while (input());
    assert(length_of(head) == count); /* expect(BUG): assertion */
    while (head) {
        struct node *next = head->next;
        free(head);
        head = next;
    }
    return 0;
}
