/* The tree is too large to search, so this reads the driver's own folder, the one above it and the
 * kernel's lib/. It goes by the kernel's style, in which an export follows its function, and that
 * only saves compiling: what is run is decided on the compiled code. */
#include "env/linux/sources.h"

#include "base/files.h"
#include "base/words.h"
#include "front/llvm/load.h"

#include <ctype.h>
#include <glob.h>

enum { MOST_FILES = 2, MOST_LINES = 50 };

/* In the kernel's style a space follows a keyword, and a macro's name ends in a capital. */
static bool makes_calls(const char *start, const char *end)
{
    for (const char *at = start + 3; at < end; at++)
        if (*at == '(' && islower((unsigned char)at[-1]) && !has_prefix(at - 3, "min(") &&
            !has_prefix(at - 3, "max(") && !has_prefix(at - 3, "eof("))
            return true;
    return false;
}

/* The function that ends just before this place. One that is given a struct and calls others mostly
 * works on the kernel's own state. */
static bool is_small_helper(const char *source, const char *end)
{
    const char *body = end;
    for (int lines = 0; body > source && !has_prefix(body, "\n{"); body--)
        if (*body == '\n' && ++lines > MOST_LINES)
            return false;
    const char *head = body;
    while (head > source && !has_prefix(head, "\n\n") && !has_prefix(head, "*/\n"))
        head--;
    return body > source && (!memmem(head, (size_t)(body - head), "struct ", strlen("struct ")) ||
                             !makes_calls(body, end));
}

static bool exports_helper(const char *source, const word_list *names)
{
    for (const char *at = source; (at = strstr(at, "\nEXPORT_SYMBOL")); at++) {
        const char *exported = at + strcspn(at, "(");
        exported += *exported != '\0';
        size_t length = strcspn(exported, ",)");
        vec_each (name, names)
            if (strlen(*name) == length && has_prefix(exported, *name) &&
                is_small_helper(source, at))
                return true;
    }
    return false;
}

static void search_folder(const char *folder, const word_list *names, word_list *found,
                          arena *arena)
{
    text pattern = {0};
    for (const char *at = folder; *at; at++)
        text_format(&pattern, "%s%c", strchr("*?[\\", *at) ? "\\" : "", *at);
    text_add(&pattern, "/*.c");
    glob_t files = {0};
    glob(text_string(&pattern), 0, NULL, &files);
    for (size_t i = 0; i < files.gl_pathc && found->count < MOST_FILES; i++) {
        text source = {0};
        if (!read_file_bytes(files.gl_pathv[i], &source) &&
            exports_helper(text_string(&source), names))
            vec_push(found, arena_string(arena, files.gl_pathv[i]));
        vec_free(&source);
    }
    globfree(&files);
    vec_free(&pattern);
}

/* The real path of the folder that lies this far above the file, or NULL. */
static const char *folder_above(const source_unit *unit, const char *path, int levels, arena *arena)
{
    if (*path != '/' && unit->directory)
        path = arena_format(arena, "%s/%s", unit->directory, path);
    char *real = realpath(path, NULL), *slash = real;
    while (slash && levels-- && (slash = strrchr(real, '/')))
        *slash = '\0';
    const char *folder = slash ? arena_string(arena, real) : NULL;
    free(real);
    return folder;
}

/* Every file of the kernel is compiled with this header. */
static const char *tree_of(const source_unit *unit, arena *arena)
{
    for (uint32_t i = 0; i < unit->flag_count; i++)
        if (has_suffix(unit->flags[i], "include/linux/kconfig.h"))
            return folder_above(unit, unit->flags[i], 3, arena);
    return NULL;
}

word_list find_exporting_sources(const source_unit *unit, const word_list *names, arena *arena)
{
    word_list found = {0};
    const char *tree = tree_of(unit, arena);
    if (!tree)
        return found;
    const char *inside = arena_format(arena, "%s/", tree);
    const char *folders[] = {
        folder_above(unit, unit->path, 1, arena), folder_above(unit, unit->path, 2, arena),
        arena_format(arena, "%s/lib", tree), arena_format(arena, "%s/lib/math", tree)};
    for (size_t i = 0; i < COUNT_OF(folders); i++)
        if (folders[i] && has_prefix(folders[i], inside))
            search_folder(folders[i], names, &found, arena);
    return found;
}
