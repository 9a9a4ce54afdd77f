/* A client is a C file that is no part of the library and includes one of its headers. It has a
 * command in the project's database, or lies in a folder such as tests/ or examples/, or lies
 * beside the sources with such a name or a main. The search is bounded, whatever the tree holds. */
#include "project/interface/clients.h"

#include "front/llvm/compile.h"
#include "project/interface/marks.h"
#include "project/paths.h"
#include "project/words.h"

#include <sys/stat.h>

enum { MOST_OPENED_FILES = 200, MOST_FOLDERS = 64, LARGEST_CLIENT_BYTES = 160 << 10 };

static const char client_names[] = "*/[Tt]est* *[-_.]test* */[Ee]xample* *[-_]example* *[Ff]uzz* "
                                   "*/[Dd]emo* *[-_]demo* */[Ss]ample* */[Bb]ench*";

typedef struct finder {
    library *library;
    string_list opened;
} finder;

bool is_named_like_client(const char *path)
{
    return matches_any(path, client_names);
}

static bool has_main(source_file text)
{
    for (uint32_t i = 0; i < text.line_count; i++)
        if (matches_any(text.lines[i], "main[[:space:](]* int[[:space:]]main[[:space:](]*"))
            return true;
    return false;
}

static bool includes_library(const library *library, source_file text)
{
    vec_each (header, &library->headers)
        if (names_header(text, *header))
            return true;
    return false;
}

static void consider(finder *finder, source_unit unit, bool needs_main)
{
    library *library = finder->library;
    struct stat status;
    if (finder->opened.count >= MOST_OPENED_FILES || list_has(&library->files, unit.path) ||
        list_has(&finder->opened, unit.path) || stat(unit.path, &status) != 0 ||
        !S_ISREG(status.st_mode) || status.st_size > LARGEST_CLIENT_BYTES)
        return;
    arena_push(library->arena, &finder->opened, unit.path);
    source_file text = source_of(&library->sources, unit.path);
    if (includes_library(library, text) && (!needs_main || has_main(text)))
        arena_push(library->arena, &library->clients, unit);
}

/* Without a command of its own, a client gets the library's flags and the folders of its headers.
 */
static source_unit borrow_flags(const library *library)
{
    string_list flags = {0}, folders = {0};
    vec_each (header, &library->headers)
        add_once(&folders, parent_folder(*header, library->arena), library->arena);
    vec_each (folder, &folders)
        arena_push(library->arena, &flags, arena_format(library->arena, "-idirafter%s", *folder));
    return with_flags(*library->request->units, flags.items, flags.count, library->arena);
}

static void search_folder(finder *finder, const char *folder, source_unit unit)
{
    string_list paths = matching_paths(folder, "*.c", finder->library->arena);
    vec_each (path, &paths) {
        unit.path = *path;
        consider(finder, unit, !is_named_like_client(path_in_library(finder->library, *path)));
    }
}

/* Breadth first, since a test framework's own files lie deeper than the tests. */
static string_list folders_to_search(const library *library)
{
    arena *arena = library->arena;
    string_list folders = {0};
    arena_push(arena, &folders, library->root);
    vec_each (file, &library->files)
        add_once(&folders, parent_folder(*file, arena), arena);
    for (uint32_t i = 0; i < MIN(folders.count, MOST_FOLDERS); i++) {
        string_list inner = matching_paths(folders.items[i], "*/", arena);
        vec_each (folder, &inner)
            if (folders.count < MOST_FOLDERS && is_within(*folder, library->root) &&
                is_named_like_client(path_in_library(library, *folder)))
                add_once(&folders, *folder, arena);
    }
    return folders;
}

void find_clients(library *library)
{
    finder finder = {.library = library};
    vec_each (unit, &library->plan->clients)
        consider(&finder, *unit, false);
    source_unit unit = borrow_flags(library);
    string_list folders = folders_to_search(library);
    vec_each (folder, &folders)
        search_folder(&finder, *folder, unit);
}
