/* Walks down the path, and looks among the siblings of its first part that is missing. */
#include "project/config/spelling.h"

#include "base/nearest.h"
#include "project/paths.h"

enum { NEAR_DISTANCE = 3 };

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
        return nearest && word_distance(name, nearest) <= NEAR_DISTANCE
                   ? arena_format(arena, "%s%s%s", before, nearest, part)
                   : NULL;
    }
    return NULL;
}
