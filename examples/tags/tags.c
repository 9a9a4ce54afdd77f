/* A list of names, with the two problems that docs/guide.md works through. */
#include "tags.h"

#include <stdlib.h>
#include <string.h>

struct tag *tag_add(struct tag *list, const char *name)
{
    struct tag *tag = malloc(sizeof *tag);
    if (!tag)
        return NULL;
    tag->name = malloc(strlen(name));
    if (!tag->name) {
        free(tag);
        return NULL;
    }
    strcpy(tag->name, name);
    tag->next = list;
    return tag;
}

void tags_free(struct tag *list)
{
    while (list) {
        struct tag *next = list->next;
        free(list->name);
        free(list);
        list = next;
    }
}

char *tags_initials(const struct tag *list)
{
    size_t size = 1, i = 0;
    for (const struct tag *tag = list; tag; tag = tag->next)
        size += tag->name[0] != '.';
    char *initials = calloc(size, 1);
    if (!initials)
        return NULL;
    for (const struct tag *tag = list; tag; tag = tag->next)
        if (tag->name[0] != '.')
            initials[i++] = tag->name[0];
    return initials;
}
