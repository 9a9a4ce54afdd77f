/* A queue keeps a pointer to its last node, which must be cleared with that node. */
#include "../support/list.h"

int main(void)
{
    struct item *head = NULL, *tail = NULL;
    while (input()) {
        if (input()) {
            struct item *item = prepend(NULL, 0);
            if (tail)
                tail->next = item; /* expect(BUG): use-after-free */
            else
                head = item;
            tail = item;
        } else if (head) {
            struct item *first = head;
            head = head->next;
            if (UNLESS_BUG(!head, 0))
                tail = NULL;
            free(first);
        }
    }
    free_list(head);
}
