/* The ends of a list are known from a struct, from an integer and from inside a node while the list
 * folds. Each of these must go on naming the same node afterwards. */
#include "../support/common.h"

struct node {
    struct node *next, *previous;
    int mark;
};

struct cursor {
    uintptr_t first;
    int *last_mark;
};

int main(void)
{
    struct node *first = allocate(sizeof *first), *last = first;
    *first = (struct node){NULL, NULL, 0};
    struct cursor *cursor = allocate(sizeof *cursor);
    *cursor = (struct cursor){(uintptr_t)first, &first->mark};
    do {
        last->next = allocate(sizeof *last);
        *last->next = (struct node){NULL, last, 0};
        last = last->next;
        cursor->last_mark = &last->mark;
    } while (input());

    assert((struct node *)cursor->first == first);
    *cursor->last_mark = 7;
    assert(last->mark == 7 && first->mark == 0);
    while (first) {
        struct node *next = first->next;
        free(first);
        first = next;
    }
#ifdef BUG
    *cursor->last_mark = 0; /* expect(BUG): use-after-free */
#endif
    free(cursor);
}
