/* Pushes any number of nodes, and pops them all. docs/architecture.md follows it to its verdict. */
#include <memprove.h>
#include <stdlib.h>

int __VERIFIER_nondet_int(void);

struct node {
    struct node *next;
};

int main(void)
{
    struct node *top = NULL;
    while (__VERIFIER_nondet_int()) {
        struct node *node = malloc(sizeof *node);
        if (!node)
            break;
        node->next = top;
        top = node;
        memprove_plot("pushed");
    }
    while (top) {
        struct node *old = top;
        top = old->next;
        memprove_plot("popped");
        free(old);
#ifdef BUG
        old->next = NULL; /* expect(BUG): use-after-free */
#endif
    }
    return 0;
}
