/* Other programs' sources are not compiled for this, since their flags are not known. Their tokens
 * are enough: `name(...) {` outside any braces, `struct name {`, and `} name;` after a typedef. */
#include "project/config/definitions.h"

#include "base/nearest.h"
#include "project/words.h"
#include "report/syntax/tokens.h"

#include <fts.h>
#include <sys/stat.h>

/* The configuration may lie in a folder as large as a home. */
enum { MOST_VISITS = 100000, MOST_BYTES = 64 << 20, MOST_COMPARED = 50000 };

typedef struct definitions {
    string_list names;
    string_map is_defined;
    const stated_contract *missing, *end; /* the first contract whose name is not yet found */
    uint64_t visits, bytes;
    arena *arena;
} definitions;

static void add_name(definitions *found, const char *name)
{
    if (string_map_get(&found->is_defined, name))
        return;
    string_map_put(&found->is_defined, name, 1);
    arena_push(found->arena, &found->names, name);
    while (found->missing < found->end && string_map_get(&found->is_defined, found->missing->name))
        found->missing++;
}

static void add_token(definitions *found, const char *prefix, const token *name)
{
    if (token_is_word(name))
        add_name(found,
                 arena_format(found->arena, "%s%.*s", prefix, (int)name->length, name->text));
}

/* In the old style, the parameters' declarations stand between the parenthesis and the body. */
static void add_definitions(definitions *found, token_list tokens)
{
    const token *function = NULL, *body_end = tokens.items;
    for (const token *at = tokens.items; at < tokens.items + tokens.count; at++) {
        if (token_is(at, "struct") && token_is_word(at + 1) && token_is(at + 2, "{"))
            add_token(found, "struct ", at + 1);
        if (token_is(at, "typedef") && token_is(at + 1, "struct") && token_is(at + 2, "{") &&
            at[2].partner)
            add_token(found, "struct ", at[2].partner + 1);
        if (at >= body_end && token_is(at, "(") && at->partner) {
            function = token_is_word(at - 1) ? at - 1 : at->partner - 1;
            at = at->partner;
        } else if (function && token_is(at, "{") && token_is(at - 1, ") ;")) {
            add_token(found, "", function);
            function = NULL;
            body_end = at->partner ? at->partner : at;
        }
    }
}

static bool goes_on(const definitions *found)
{
    return found->missing < found->end && found->visits < MOST_VISITS && found->bytes < MOST_BYTES;
}

static void read_folder(definitions *found, const char *folder)
{
    char *roots[] = {arena_string(found->arena, folder), NULL};
    FTS *walk = goes_on(found) ? fts_open(roots, FTS_PHYSICAL | FTS_NOCHDIR, NULL) : NULL;
    for (FTSENT *entry; walk && goes_on(found) && (entry = fts_read(walk)); found->visits++) {
        if (entry->fts_level && *entry->fts_name == '.')
            fts_set(walk, entry, FTS_SKIP);
        if (entry->fts_info != FTS_F || !matches_any(entry->fts_name, "*.[ch]"))
            continue;
        sources read = {0};
        token_cache cache = {.sources = &read};
        found->bytes += (uint64_t)entry->fts_statp->st_size;
        if (found->bytes < MOST_BYTES)
            add_definitions(found, tokens_of(&cache, entry->fts_path));
        token_cache_free(&cache);
        sources_free(&read);
    }
    if (walk)
        fts_close(walk);
}

static const char *describe_missing(definitions *found)
{
    const char *name = found->missing->name;
    const char *as_struct = arena_format(found->arena, "struct %s", name);
    found->names.count = MIN(found->names.count, MOST_COMPARED);
    const char *nearest = string_map_get(&found->is_defined, as_struct)
                              ? as_struct
                              : nearest_word(name, &found->names);
    return arena_format(found->arena, "%sno %s '%.80s' is defined%s", found->missing->place,
                        after_prefix(name, "struct ") ? "type" : "function", name,
                        nearest ? arena_format(found->arena, "; did you mean '%s'?", nearest) : "");
}

const char *find_contract_for_nothing(const config *config, const string_list *known,
                                      const string_list *folders, arena *arena)
{
    if (!config->contracts.count)
        return NULL;
    definitions found = {.missing = config->contracts.items,
                         .end = config->contracts.items + config->contracts.count,
                         .arena = arena};
    vec_each (name, known)
        add_name(&found, *name);
    vec_each (folder, folders)
        read_folder(&found, *folder);
    read_folder(&found, config->folder);
    const char *mistake = found.missing < found.end ? describe_missing(&found) : NULL;
    string_map_free(&found.is_defined);
    return mistake;
}
