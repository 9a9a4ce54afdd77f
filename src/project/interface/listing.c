/* Clang preprocesses the headers, so that declarations which a macro writes count and those under a
 * false #if do not. Its line markers tell whose text is whose. That text is not parsed, since a
 * header need not compile alone: a name counts if a parenthesis follows it, or at the outermost
 * level a semicolon, as in "handler on_open;". So a function that an inline one calls counts too.
 */
#include "project/interface/listing.h"

#include "front/llvm/compile.h"
#include "project/paths.h"
#include "project/words.h"
#include "report/source.h"

#include <ctype.h>

typedef struct reader {
    listing listing;
    const char *directory;
    name_place place; /* its file is NULL in a system header */
    int depth;        /* of brackets */
    string_map settled;
    arena *arena;
} reader;

static const char *skip_comment_or_literal(const char *at)
{
    if (after_prefix(at, "/*"))
        return strstr(at + 2, "*/") ? strstr(at + 2, "*/") + 2 : at + strlen(at);
    if (after_prefix(at, "//"))
        return at + strcspn(at, "\n");
    if (*at != '"' && *at != '\'')
        return at;
    const char *end = at + 1;
    while (*end && *end != *at && *end != '\n')
        end += *end == '\\' && end[1] ? 2 : 1;
    return end + (*end == *at);
}

static uint64_t line_key(const char *file, uint32_t line)
{
    return hash_mix(hash_string(file), line);
}

static void add_declaration(reader *reader, const char *name, size_t length)
{
    uint64_t key = hash_string(arena_format(reader->arena, "%.*s", (int)length, name));
    name_place *last = map_get_pointer(&reader->listing.declarations, key);
    while (last && last->file != reader->place.file && last->next)
        last = (name_place *)last->next;
    if (last && last->file == reader->place.file)
        return;
    name_place *added = arena_copy(reader->arena, &reader->place, sizeof *added);
    if (last)
        last->next = added;
    else
        map_put_pointer(&reader->listing.declarations, key, added);
}

/* Returns the end of the token or comment. */
static const char *read_token(reader *reader, const char *at)
{
    const char *end = skip_comment_or_literal(at);
    bool is_name = end == at && (isalpha((unsigned char)*at) || *at == '_');
    while (is_name && (isalnum((unsigned char)*end) || *end == '_'))
        end++;
    char next = is_name ? end[strspn(end, " \t\r\n)")] : '\0';
    if (next == '(' || (next && !reader->depth && strchr(";,[", next)))
        add_declaration(reader, at, (size_t)(end - at));
    if (*at == '"' && reader->depth == 1 && end > at + 2) /* as in __asm__("name_v2") */
        add_declaration(reader, at + 1, (size_t)(end - at) - 2);
    reader->depth += (*at == '{' || *at == '(') - (*at == '}' || *at == ')');
    return MAX(end, at + 1);
}

/* Returns the start of the next line, or of a later one after a long comment. */
static const char *read_line(reader *reader, const char *at)
{
    if (!reader->place.file)
        at += strcspn(at, "\n");
    if (*at && *at != '\n')
        map_put(&reader->listing.lines, line_key(reader->place.file, reader->place.line), 1);
    while (*at && *at != '\n')
        for (const char *end = read_token(reader, at); at < end; at++)
            reader->place.line += *at == '\n';
    reader->place.line++;
    return at + (*at != '\0');
}

static const char *settle_once(reader *reader, const char *path)
{
    if (!string_map_get(&reader->settled, path))
        string_map_put(&reader->settled, path,
                       (uintptr_t)settled_path(reader->directory, path, reader->arena));
    // NOLINTNEXTLINE(performance-no-int-to-ptr): the map holds numbers
    return (const char *)(uintptr_t)string_map_get(&reader->settled, path);
}

/* In `# 12 "path" 1 3`, the flag 3 stands for a system header. The given headers are entered from a
 * file that clang makes up, and names in angle brackets. */
static const char *read_marker(reader *reader, const char *at)
{
    size_t length = strcspn(at, "\n");
    string_list words = {0};
    if (split_words(arena_format(reader->arena, "%.*s", (int)length, at), &words, reader->arena) &&
        words.count > 2) {
        bool is_made_up = *words.items[2] == '<';
        bool is_system = words.count > 3 && strtoul(vec_last(&words), NULL, 10) >= 3;
        name_place *place = &reader->place;
        place->line = (uint32_t)strtoul(words.items[1], NULL, 10);
        place->file = is_made_up || is_system ? NULL : settle_once(reader, words.items[2]);
        place->root = is_made_up ? NULL : place->root ? place->root : place->file;
    }
    return at + length + (at[length] != '\0');
}

static void read_text(reader *reader, const char *at, bool has_markers)
{
    reader->depth = 0;
    while (*at)
        at =
            has_markers && after_prefix(at, "# ") ? read_marker(reader, at) : read_line(reader, at);
}

/* An #error does not stop the preprocessor, but a missing file does. */
static bool preprocess(const string_list *headers, const load_request *request, text *output,
                       arena *arena)
{
    string_list flags = {0};
    vec_each (header, headers) {
        arena_push(arena, &flags, "-include");
        arena_push(arena, &flags, *header);
    }
    split_words("-E -ferror-limit=0", &flags, arena);
    source_unit empty = with_flags(*request->units, flags.items, flags.count, arena);
    empty.path = "/dev/null";
    text messages = {0};
    child clang = {0};
    bool is_whole =
        start_clang(&clang, request, &empty, &(text){0}, false) &&
        child_finish(&clang, request->limits.deadline, output, &messages) <= CHILD_FAILED &&
        output->count && !strstr(text_string(&messages), "fatal error");
    vec_free(&messages);
    return is_whole;
}

listing list_headers(const string_list *headers, const load_request *request, arena *arena)
{
    reader reader = {.directory = request->units->directory, .arena = arena};
    text contents = {0};
    bool is_whole = !headers->count || preprocess(headers, request, &contents, arena);
    read_text(&reader, text_string(&contents), true);
    vec_free(&contents);
    /* No name may be missed, so the headers' own text makes up for a listing that is cut short. */
    for (uint32_t i = 0; !is_whole && i < headers->count; i++) {
        reader.place = (name_place){headers->items[i], 1, headers->items[i], NULL};
        read_text_file(headers->items[i], &contents);
        read_text(&reader, text_string(&contents), false);
        vec_free(&contents);
    }
    string_map_free(&reader.settled);
    return reader.listing;
}

const name_place *find_declaration(const listing *listing, const char *name)
{
    return map_get_pointer(&listing->declarations, hash_string(name));
}

const name_place *find_declaration_in(const listing *listing, const char *name,
                                      const string_list *files)
{
    const name_place *found = find_declaration(listing, name);
    while (found && !list_has(files, found->file))
        found = found->next;
    return found;
}

bool shows_line(const listing *listing, const char *file, uint32_t line)
{
    return map_get(&listing->lines, line_key(file, line));
}

void listing_free(listing *listing)
{
    map_free(&listing->declarations);
    map_free(&listing->lines);
}
