#ifndef TAGS_H
#define TAGS_H

struct tag {
    struct tag *next;
    char *name;
};

/* The list with a copy of the name in front, or NULL if there is no memory. */
struct tag *tag_add(struct tag *list, const char *name);
void tags_free(struct tag *list);
/* The first letter of each name that does not start with a dot. The caller frees the string. */
char *tags_initials(const struct tag *list);

#endif
