/* A loop over a list and a loop over each node's string end together. */
#include "../support/common.h"

struct setting {
    struct setting *next;
    const char *name;
};

static int is_same(const char *first, const char *second)
{
    for (; *first == *second; first++, second++)
        if (!*first)
            return 1;
    return 0;
}

struct setting *setting_find(struct setting *list, const char *name, int is_exact)
{
    while (list && !(is_exact ? strcmp(list->name, name) == 0 : is_same(list->name, name)))
        list = list->next;
    return list;
}

/* What the function itself stored must not be forgotten on the way. */
int setting_hide(struct setting *first, const char *name)
{
    first->name = NULL;
    const char *end = name;
    while (*end)
        end++;
    return UNLESS_BUG(*end, *first->name); /* expect(BUG): null-deref */
}
