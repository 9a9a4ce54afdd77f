/* Words are as far apart as the number of letters that must be added, dropped or changed. */
#include "project/config/spelling.h"

#include "project/paths.h"

#include <ctype.h>

enum { COMPARED_LETTERS = 100, NEAR_DISTANCE = 3 };

static unsigned distance(const char *a, const char *b)
{
    unsigned row[COMPARED_LETTERS + 1];
    size_t length = strnlen(b, COMPARED_LETTERS);
    for (unsigned j = 0; j <= COMPARED_LETTERS; j++)
        row[j] = j;
    for (unsigned i = 0; i < COMPARED_LETTERS && a[i]; i++) {
        unsigned diagonal = row[0]++;
        for (size_t j = 1; j <= length; j++) {
            unsigned changed =
                diagonal + (tolower((unsigned char)a[i]) != tolower((unsigned char)b[j - 1]));
            diagonal = row[j];
            row[j] = MIN(changed, MIN(row[j], row[j - 1]) + 1);
        }
    }
    return row[length];
}

const char *nearest_word(const char *word, const string_list *valid)
{
    const char *best = NULL;
    vec_each (other, valid)
        if (!best || distance(word, *other) < distance(word, best))
            best = *other;
    return best;
}

const char *nearest_path(const char *folder, const char *path, arena *arena)
{
    for (const char *part = path; *part; part += *part == '/') {
        const char *before = arena_format(arena, "%.*s", (int)(part - path), path);
        const char *name = arena_format(arena, "%.*s", (int)strcspn(part, "/"), part);
        const char *parent = settled_path(folder, before, arena);
        part += strlen(name);
        if (path_exists(settled_path(parent, name, arena)))
            continue;
        string_list names = matching_paths(parent, "*", arena);
        vec_each (sibling, &names)
            *sibling = base_name(*sibling);
        const char *nearest = nearest_word(name, &names);
        return nearest && distance(name, nearest) <= NEAR_DISTANCE
                   ? arena_format(arena, "%s%s%s", before, nearest, part)
                   : NULL;
    }
    return NULL;
}
