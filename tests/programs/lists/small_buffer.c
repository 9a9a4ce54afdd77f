/* Each node's text lies within the node or in a block of its own. */
#include "../support/common.h"

struct node {
    struct node *next;
    char *text;
    char room[8];
};

int main(void)
{
    struct node *list = NULL;
    while (input()) {
        struct node *node = allocate(sizeof *node);
        node->text = input() ? allocate(100) : node->room;
        node->next = list;
        list = node;
    }
    while (list) {
        struct node *next = list->next;
        if (UNLESS_BUG(list->text != list->room, 1))
            free(list->text); /* expect(BUG): invalid-free */
        free(list);
        list = next;
    }
}
