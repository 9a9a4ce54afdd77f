/* Removes the negative readings from a list. The code is right unless two of them follow each other
 * behind one that stays, and memprove finds such a list. */
#include <stdlib.h>

int __VERIFIER_nondet_int(void);

struct reading {
    struct reading *next;
    int value;
};

static struct reading *remove_negative(struct reading *head)
{
    struct reading *previous = NULL;
    for (struct reading *node = head, *next; node; node = next) {
        next = node->next;
        if (node->value < 0) {
            if (node == head)
                head = next;
            else
                previous->next = next; /* expect: use-after-free */
            free(node);
        }
        previous = node;
    }
    return head;
}

int main(void)
{
    struct reading *head = NULL;
    while (__VERIFIER_nondet_int()) {
        struct reading *node = malloc(sizeof *node);
        if (!node)
            abort();
        node->value = __VERIFIER_nondet_int();
        node->next = head;
        head = node;
    }
    head = remove_negative(head);
    while (head) {
        struct reading *next = head->next;
        free(head);
        head = next;
    }
    return 0;
}
