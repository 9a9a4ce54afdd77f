/* A list of words is one string, so that a set of names fits on a line where it is used. */
#include "base/words.h"

bool is_listed(const char *word, const char *list)
{
    size_t length = strlen(word);
    for (const char *at = list; length && (at = strstr(at, word)); at++)
        if ((at == list || at[-1] == ' ') && (at[length] == ' ' || !at[length]))
            return true;
    return false;
}

bool has_listed_prefix(const char *name, const char *list,
                       int (*compare)(const char *, const char *, size_t))
{
    for (const char *at = list; *at; at += strspn(at, " ")) {
        size_t length = strcspn(at, " ");
        if (compare(name, at, length) == 0)
            return true;
        at += length;
    }
    return false;
}
