/* Each node points back at the field that points to it, as in a kernel's hash chains. */
#include "../support/common.h"

struct hook {
    struct hook *next, **back;
};

struct entry {
    int key;
    struct hook hook;
};

static void remove_entry(struct hook *hook)
{
    *hook->back = hook->next;
    if (UNLESS_BUG(hook->next != NULL, 1))
        hook->next->back = hook->back; /* expect(BUG): null-deref */
    free((char *)hook - offsetof(struct entry, hook));
}

int main(void)
{
    struct hook *first = NULL;
    while (input()) {
        struct entry *entry = allocate(sizeof *entry);
        entry->hook = (struct hook){first, &first};
        if (first)
            first->back = &entry->hook.next;
        first = &entry->hook;
    }
    if (first && first->next && first->next->next)
        remove_entry(first->next);
    while (first)
        remove_entry(first);
}
