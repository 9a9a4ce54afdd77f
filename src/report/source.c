/* Reads source files for quoting. Paths come from debug information and #line directives, which
 * may name anything, so only regular files are opened. */
#include "report/source.h"

#include "base/words.h"
#include "report/encoding.h"

#include <unistd.h>

static const char utf8_mark[] = "\xef\xbb\xbf";

const char *read_text_file(const char *path, text *contents)
{
    const char *failure = read_file_bytes(path, contents);
    decode_marked_text(contents);
    return failure;
}

static source_file split_lines(const text *contents, arena *arena)
{
    VEC(const char *) lines = {0};
    char *at = arena_copy(arena, text_string(contents), contents->count + 1);
    for (char *end = at + contents->count; at < end;) {
        vec_push(&lines, at);
        while (at < end && *at != '\n' && *at != '\r')
            at++;
        bool is_crlf = at[0] == '\r' && at[1] == '\n';
        *at = '\0';
        at += 1 + is_crlf;
    }
    source_file file = {vec_to_arena(&lines, arena), .line_count = lines.count};
    vec_free(&lines);
    return file;
}

source_file source_of(sources *sources, const char *path)
{
    uint64_t known = string_map_get(&sources->indices, path);
    if (known)
        return sources->files.items[known - 1];
    text contents = {0}, legacy_path = {0};
    if (read_file_bytes(path, &contents)) {
        /* A name in Latin-1 became UTF-8 on its way through JSON. */
        text_add_latin1(&legacy_path, path);
        read_file_bytes(text_string(&legacy_path), &contents);
    }
    bool has_utf8_mark = has_prefix(text_string(&contents), utf8_mark);
    decode_marked_text(&contents);
    vec_push(&sources->files, split_lines(&contents, &sources->arena));
    vec_last(&sources->files).has_utf8_mark = has_utf8_mark;
    string_map_put(&sources->indices, arena_string(&sources->arena, path), sources->files.count);
    vec_free(&contents);
    vec_free(&legacy_path);
    return vec_last(&sources->files);
}

const char *source_line(sources *sources, const char *path, uint32_t line)
{
    source_file file = source_of(sources, path);
    return line >= 1 && line <= file.line_count ? file.lines[line - 1] : NULL;
}

uint32_t source_column(sources *sources, const source_place *place)
{
    bool follows_mark = place->line == 1 && place->column > strlen(utf8_mark) &&
                        source_of(sources, place->file).has_utf8_mark;
    return place->column - (follows_mark ? (uint32_t)strlen(utf8_mark) : 0);
}

const char *repository_root(sources *sources)
{
    arena *arena = &sources->arena;
    if (sources->root)
        return sources->root;
    sources->root = absolute_path(NULL, ".", arena);
    char *folder = arena_string(arena, sources->root);
    for (char *slash; (slash = strrchr(folder, '/')); *slash = '\0')
        if (access(arena_format(arena, "%s/.git", folder), F_OK) == 0)
            return sources->root = folder;
    return sources->root;
}

const char *repository_path(sources *sources, const char *path)
{
    const char *root = repository_root(sources);
    const char *whole = absolute_path(NULL, path, &sources->arena);
    size_t length = strcmp(root, "/") == 0 ? 0 : strlen(root);
    return strncmp(whole, root, length) == 0 && whole[length] == '/' ? whole + length + 1 : whole;
}

const char *short_path(sources *sources, const char *path)
{
    const char *inside = *path ? repository_path(sources, path) : path;
    return *inside == '/' || source_of(sources, path).line_count == 0 ? path : inside;
}

const char *short_place(sources *sources, const source_place *place, arena *arena)
{
    if (!*place->file)
        return "(no debug information)";
    const char *path = short_path(sources, place->file);
    return place->line ? arena_format(arena, "%s:%u", path, place->line) : path;
}

void sources_free(sources *sources)
{
    string_map_free(&sources->indices);
    vec_free(&sources->files);
    arena_free(&sources->arena);
}
