/* Tests on names: whether one begins with a prefix, or is among several that a string lists. */
#ifndef BASE_WORDS_H
#define BASE_WORDS_H

#include <stdbool.h>
#include <string.h>

static inline bool has_prefix(const char *string, const char *prefix)
{
    return strncmp(string, prefix, strlen(prefix)) == 0;
}

/* Whether the word is among those of the list, which spaces separate. */
bool is_listed(const char *word, const char *list);
/* Whether the name begins with a word of such a list. `compare` is strncmp or strncasecmp. */
bool has_listed_prefix(const char *name, const char *list,
                       int (*compare)(const char *, const char *, size_t));

#endif
