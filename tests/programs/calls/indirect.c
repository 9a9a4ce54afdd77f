/* Each node carries the function that releases it. */
#include "../support/common.h"

struct node {
    struct node *next;
    void (*release)(struct node *);
    char *name;
};

static void release_plain(struct node *node)
{
    free(node); /* expect(BUG): leak */
}

static void release_named(struct node *node)
{
    free(node->name);
    free(node);
}

int main(void)
{
    struct node *plain = NULL, *named = NULL;
    while (input()) {
        struct node *a = allocate(sizeof *a), *b = allocate(sizeof *b);
        *a = (struct node){plain, release_plain, NULL};
        *b = (struct node){named, UNLESS_BUG(release_named, release_plain), NULL};
        b->name = allocate(4);
        plain = a;
        named = b;
    }
    for (struct node *next; plain; plain = next) {
        next = plain->next;
        plain->release(plain);
    }
    for (struct node *next; named; named = next) {
        next = named->next;
        named->release(named);
    }
}
