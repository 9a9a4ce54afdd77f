/* Clang preprocesses the headers, so that declarations which a macro writes count and those under a
 * false #if do not. Its line markers tell which text is theirs. That text is not parsed, since a
 * header need not compile alone: a name counts if a parenthesis follows it, or at the outermost
 * level a semicolon, as in "handler on_open;". So a function that an inline one calls is public
 * too. */
#include "project/config/api.h"

#include "project/paths.h"
#include "project/target/compiler.h"
#include "project/words.h"
#include "report/source.h"

#include <ctype.h>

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
    return end + (*end != '\0');
}

static void add_declared_names(const char *at, string_map *names, arena *arena)
{
    for (int depth = 0; *at;) {
        const char *end = skip_comment_or_literal(at);
        bool is_name = end == at && (isalpha((unsigned char)*at) || *at == '_');
        while (is_name && (isalnum((unsigned char)*end) || *end == '_'))
            end++;
        char next = end[strspn(end, " \t\r\n)")];
        if (is_name && (next == '(' || (!depth && (next == ';' || next == ','))))
            string_map_put(names, arena_format(arena, "%.*s", (int)(end - at), at), 1);
        depth += (*at == '{' || *at == '(') - (*at == '}' || *at == ')');
        at = MAX(end, at + 1);
    }
}

/* A marker reads: # 12 "path" 1 */
static void keep_public_lines(const config *config, char *listing, text *kept, arena *arena)
{
    bool is_public = false;
    for (const char *line; (line = strsep(&listing, "\n"));) {
        string_list words = {0};
        if (matches_any(line, "#[[:space:]][0-9]*") && split_words(line, &words, arena) &&
            words.count > 2)
            is_public = list_has(&config->api, settled_path(NULL, words.items[2], arena));
        else if (is_public)
            text_format(kept, "%s\n", line);
    }
}

void add_api_names(const config *config, const source_unit *unit, const char *clang,
                   string_map *names, arena *arena)
{
    string_list command = {0};
    arena_push(arena, &command, clang);
    arena_push(
        arena, &command,
        arena_format(arena, "-working-directory=%s", settled_path(unit->directory, ".", arena)));
    for (uint32_t i = 0; i < unit->flag_count; i++)
        arena_push(arena, &command, unit->flags[i]);
    vec_each (header, &config->api) {
        arena_push(arena, &command, "-include");
        arena_push(arena, &command, *header);
    }
    split_words("-D__MEMPROVE__ -E -w -o - -xc /dev/null", &command, arena);
    text listing = {0}, messages = {0}, public = {0};
    bool is_preprocessed = ask_program(&command, &listing, &messages);
    keep_public_lines(config, text_finish(&listing, arena), &public, arena);
    add_declared_names(text_finish(&public, arena), names, arena);
    /* After an error the listing may be cut short or spelt otherwise, and no name may be missed. */
    for (uint32_t i = 0; !is_preprocessed && i < config->api.count; i++) {
        read_text_file(config->api.items[i], &public);
        add_declared_names(text_finish(&public, arena), names, arena);
    }
    vec_free(&messages);
}
