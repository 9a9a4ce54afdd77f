/* Each part skips the loops and the conditional statements of the others, and must still see its
 * own, and a count that another list's loop changes.
 * options: --search parts
 */
#include <stdlib.h>

int __VERIFIER_nondet_int(void);

struct node {
    struct node *next;
};

static struct node *push(struct node *head)
{
    struct node *node = malloc(sizeof *node);
    if (!node)
        abort();
    node->next = head;
    return node;
}

static struct node *pop(struct node *head)
{
    struct node *next = head->next;
    free(head);
    return next;
}

#define EACH(step) step(a) step(b) step(c) step(d) step(e) step(f) step(g) step(h) step(i) step(j)
#define DECLARE(list) struct node *list = NULL;
#define GROW(list)                                                                                                     \
    if (__VERIFIER_nondet_int())                                                                                       \
        list = push(list);
#define CLEAR(list)                                                                                                    \
    while (list)                                                                                                       \
        list = pop(list);

int main(void)
{
    EACH(DECLARE)
    int has_grown = 0;
    while (__VERIFIER_nondet_int()) {
        EACH(GROW)
    }
    while (__VERIFIER_nondet_int()) {
        a = push(a);
        has_grown = 1;
    }
#ifdef BUG
    if (has_grown && j)
        j = j->next; /* expect(BUG): leak */
#endif
    EACH(CLEAR)
    return has_grown;
}
