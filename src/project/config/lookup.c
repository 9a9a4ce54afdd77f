/* Finds the configuration as Git finds its checkout, by walking up, and matches paths against its
 * patterns. */
#include "project/config/config.h"

#include "project/paths.h"
#include "project/words.h"

#include <fnmatch.h>
#include <sys/stat.h>

/* Anyone can leave a file in a folder such as /tmp, and a configuration changes verdicts. */
static bool is_shared_folder(const char *folder)
{
    struct stat status;
    return stat(folder, &status) == 0 && status.st_mode & S_ISVTX;
}

static const char *config_in(const char *folder, arena *arena)
{
    const char *path = arena_format(arena, "%s/memprove.yml", folder);
    path = path_exists(path) ? path : arena_format(arena, "%s/memprove.yaml", folder);
    return path_exists(path) ? path : NULL;
}

static const char *search_upward(const char *start, const char *root, arena *arena)
{
    if (root && !is_within(start, root))
        return NULL;
    for (const char *folder = start; !is_shared_folder(folder);
         folder = parent_folder(folder, arena)) {
        const char *path = config_in(folder, arena);
        bool is_root =
            root ? strcmp(folder, root) == 0 : path_exists(arena_format(arena, "%s/.git", folder));
        if (path || is_root || !folder[1])
            return path;
    }
    return NULL;
}

const char *find_config(const char *input, const char *root, arena *arena)
{
    root = root ? settled_path(NULL, root, arena) : NULL;
    const char *here = settled_path(NULL, ".", arena);
    const char *path = search_upward(settled_path(NULL, input, arena), root, arena);
    path = path ? path : search_upward(here, root, arena);
    return path ? path : config_in(root ? root : here, arena);
}

/* A part "**" stands for any number of folders, and a pattern covers all below what it matches. */
static bool matches_path(const char *pattern, const char *path, arena *arena)
{
    const char *stars = strstr(pattern, "**/");
    if (!stars)
        return fnmatch(pattern, path, FNM_PATHNAME | FNM_LEADING_DIR) == 0;
    const char *head = arena_format(arena, "%.*s", (int)(stars - pattern), pattern);
    for (const char *rest = path;; rest = strchr(rest, '/') + 1) {
        if (fnmatch(head, arena_format(arena, "%.*s", (int)(rest - path), path), FNM_PATHNAME) == 0)
            return fnmatch(stars + strlen("**/"), rest, FNM_LEADING_DIR) == 0 ||
                   fnmatch(stars + 1, rest, FNM_LEADING_DIR) == 0;
        if (!strchr(rest, '/'))
            return false;
    }
}

/* As in .gitignore, a pattern without a slash matches at any depth. */
static bool selects_path(const config *config, const char *pattern, const char *path, arena *arena)
{
    if (is_within(path, settled_path(config->folder, pattern, arena)))
        return true;
    if (*pattern == '/')
        return matches_path(pattern, path, arena);
    const char *folder = config->folder;
    bool is_anywhere = !strchr(pattern, '/');
    for (; after_prefix(pattern, "../"); pattern += strlen("../"))
        folder = parent_folder(folder, arena);
    pattern += after_prefix(pattern, "./") ? strlen("./") : 0;
    if (!is_within(path, folder) || !path[strlen(folder)])
        return false;
    return matches_path(is_anywhere ? arena_format(arena, "**/%s", pattern) : pattern,
                        path + strlen(folder) + (folder[1] != '\0'), arena);
}

bool selects_file(const config *config, const selection *selection, const char *path, arena *arena)
{
    vec_each (pattern, &selection->files)
        if (selects_path(config, *pattern, settled_path(NULL, path, arena), arena))
            return true;
    return false;
}

bool selects_name(const selection *selection, const char *name)
{
    vec_each (pattern, &selection->names)
        if (strcmp(*pattern, name) == 0 || fnmatch(*pattern, name, 0) == 0)
            return true;
    return false;
}

const char *as_trusted(const config *config, const char *condition, arena *arena)
{
    return arena_format(arena, "%s (trusted in %s)", condition, base_name(config->path));
}

const char *as_excluded(const config *config, const char *entry, arena *arena)
{
    return arena_format(
        arena, "`%s` is excluded in %s, so it is verified only as far as an entry calls it", entry,
        base_name(config->path));
}
