/* What exists of a path is resolved by the system, and only the rest by its spelling, since ".."
 * after a symbolic link does not lead back. */
#include "project/paths.h"

#include "base/files.h"

#include <glob.h>
#include <limits.h>
#include <unistd.h>

const char *base_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

bool path_exists(const char *path)
{
    return access(path, F_OK) == 0;
}

const char *parent_folder(const char *path, arena *arena)
{
    int length = (int)(base_name(path) - path) - 1;
    return length > 0 ? arena_format(arena, "%.*s", length, path) : "/";
}

const char *settled_path(const char *directory, const char *path, arena *arena)
{
    const char *whole = absolute_path(directory, path, arena), *settled = "/";
    if (path_exists(whole) || strlen(whole) >= PATH_MAX)
        return whole;
    for (char *rest = arena_string(arena, whole), *part; (part = strsep(&rest, "/"));) {
        if (strcmp(part, "..") == 0)
            settled = parent_folder(settled, arena);
        else if (*part && strcmp(part, ".") != 0)
            settled = absolute_path(settled[1] ? settled : "", part, arena);
    }
    return settled;
}

bool is_within(const char *path, const char *folder)
{
    size_t length = folder[1] ? strlen(folder) : 0;
    return strncmp(path, folder, length) == 0 && (path[length] == '/' || !path[length]);
}

const char *common_folder(const char *a, const char *b, arena *arena)
{
    while (a[1] && !is_within(b, a))
        a = parent_folder(a, arena);
    return a;
}

string_list matching_paths(const char *folder, const char *pattern, arena *arena)
{
    text whole = {0};
    for (const char *at = pattern[0] == '/' ? "" : folder; *at; at++)
        text_format(&whole, strchr("*?[\\", *at) ? "\\%c" : "%c", *at);
    text_format(&whole, "/%s", pattern);
    glob_t matches = {0};
    glob(text_string(&whole), 0, NULL, &matches);
    string_list paths = {0};
    for (size_t i = 0; i < matches.gl_pathc; i++)
        arena_push(arena, &paths, settled_path(NULL, matches.gl_pathv[i], arena));
    globfree(&matches);
    vec_free(&whole);
    return paths;
}
