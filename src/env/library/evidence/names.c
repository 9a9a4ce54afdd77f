/* Splits names at underscores, digits and capitals. */
#include "env/library/evidence/names.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

typedef struct word {
    const char *start;
    size_t length;
} word;

static bool is_upper(char letter)
{
    return isupper((unsigned char)letter);
}

/* The first word from this place on. Its length is 0 if there is none. */
static word word_from(const char *at)
{
    while (*at && !isalpha((unsigned char)*at))
        at++;
    size_t length = *at ? 1 : 0;
    while (isalpha((unsigned char)at[length]) &&
           !(is_upper(at[length]) &&
             (!is_upper(at[length - 1]) || islower((unsigned char)at[length + 1]))))
        length++;
    return (word){at, length};
}

static bool matches(word given, word entry)
{
    const char *star = memchr(entry.start, '*', entry.length);
    if (!star)
        return given.length == entry.length && !strncasecmp(given.start, entry.start, entry.length);
    size_t before = (size_t)(star - entry.start), after = entry.length - before - 1;
    return given.length >= before + after && !strncasecmp(given.start, entry.start, before) &&
           !strncasecmp(given.start + given.length - after, star + 1, after);
}

static bool is_listed(word given, const char *list)
{
    for (word entry = {list, 0}; *entry.start; entry.start += entry.length) {
        entry.start += strspn(entry.start, " ");
        entry.length = strcspn(entry.start, " ");
        if (matches(given, entry))
            return true;
    }
    return false;
}

ptrdiff_t name_find(const char *name, const char *list)
{
    for (word w = word_from(name ? name : ""); w.length; w = word_from(w.start + w.length))
        if (is_listed(w, list))
            return w.start - name;
    return -1;
}

bool name_has(const char *name, const char *list)
{
    return name_find(name, list) >= 0;
}

bool name_has_only(const char *name, const char *list)
{
    for (word w = word_from(name); w.length; w = word_from(w.start + w.length))
        if (!is_listed(w, list))
            return false;
    return true;
}

bool names_are_akin(const char *first, const char *second, const char *ignored)
{
    if (!first || !second)
        return false;
    size_t length = strlen(first);
    if (length && strlen(second) > length && !strncasecmp(first, second, length) &&
        (length > 1 || name_has(second + 1, ignored)))
        return true;
    for (word a = word_from(first); a.length; a = word_from(a.start + a.length))
        for (word b = word_from(second); b.length; b = word_from(b.start + b.length))
            if (matches(a, b) && !is_listed(a, ignored))
                return true;
    return false;
}
