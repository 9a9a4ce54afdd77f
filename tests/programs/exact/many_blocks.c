/* Each allocation forks a path that exits, while the array and the list go on growing.
 * options: --search exact
 */
#include <stdlib.h>

enum { COUNT = 300 };

struct node {
    struct node *next;
};

static struct node *make(void)
{
    struct node *node = calloc(1, sizeof *node);
    if (!node)
        exit(1);
    return node;
}

int main(void)
{
    struct node *all[COUNT] = {0}, *head = NULL, **tail = &head;
    for (int i = 0; i < COUNT; i++) {
        all[i] = make();
        *tail = make();
        tail = &(*tail)->next;
#ifdef BUG
        if (i == COUNT - 2) {
            all[7] = NULL; /* expect(BUG): leak */
            tail = &head->next;
            *tail = NULL; /* expect(BUG): leak */
        }
#endif
    }
    for (int i = 0; i < COUNT; i++)
        free(all[i]);
    while (head) {
        struct node *next = head->next;
        free(head);
        head = next;
    }
    return 0;
}
