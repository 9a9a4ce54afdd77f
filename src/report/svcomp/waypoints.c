/* One segment for each __VERIFIER_nondet_* call fixes its result, and a last one is the target. The
 * format is strict about places: a call's is its closing parenthesis, and the target's the first
 * character of its statement. They count the lines of the task's file itself, while debug
 * information follows its #line directives. */
#include "report/svcomp/waypoints.h"

#include "report/encoding.h"
#include "report/syntax/extents.h"

#include <inttypes.h>

typedef struct located {
    const char *file;
    const token *token; /* NULL if the place is not in the source as it is written */
} located;

typedef struct locator {
    token_cache cache;
    const string_list *files;
    map found; /* a place's key to its index in `places`, from 1 */
    VEC(located) places;
} locator;

static bool is_same_path(sources *sources, const char *a, const char *b)
{
    return strcmp(a, b) == 0 ||
           strcmp(repository_path(sources, a), repository_path(sources, b)) == 0;
}

/* Generated code may state one line many times, so a call is also told by its name. */
static const token *find_stated(locator *l, const char *file, const source_place *place,
                                const char *name)
{
    token_list tokens = tokens_of(&l->cache, file);
    uint32_t column = source_column(l->cache.sources, place);
    const token *first = NULL;
    for (const token *at = tokens.items; at < tokens.items + tokens.count; at++) {
        if (at->stated_line != place->line || at->column != column ||
            !is_same_path(l->cache.sources, at->stated_file ? at->stated_file : file, place->file))
            continue;
        if (!name || token_is(at, name))
            return at;
        first = first ? first : at;
    }
    return first;
}

static located search_files(locator *l, const source_place *place, const char *name)
{
    vec_each (file, l->files) {
        const token *found = find_stated(l, *file, place, name);
        if (found)
            return (located){*file, found};
    }
    return (located){place->file, token_at(tokens_of(&l->cache, place->file), place->line,
                                           source_column(l->cache.sources, place))};
}

static located locate(locator *l, const source_place *place, const char *name)
{
    uint64_t key = hash_mix(hash_mix(hash_string(place->file), place->line), place->column);
    key = hash_mix(key, hash_string(name ? name : ""));
    uint64_t number = map_get(&l->found, key);
    if (number && number <= l->places.count)
        return l->places.items[number - 1];
    located at = search_files(l, place, name);
    vec_push(&l->places, at);
    map_put(&l->found, key, l->places.count);
    return at;
}

/* Without an exact token the column is left out, which means the first fitting one on the line. */
static json_t *segment(locator *l, const char *type, const source_place *place, located near,
                       const token *exact, json_t *constraint)
{
    uint32_t line = exact ? exact->line : near.token ? near.token->line : place->line;
    json_t *column =
        exact ? json_integer(character_column(l->cache.sources, near.file, line, exact->column))
              : NULL;
    json_t *location =
        json_pack("{so sI so* so}", "file_name", json_text(near.file), "line", (json_int_t)line,
                  "column", column, "function", json_text(place->function));
    return json_pack("{s[{s{ss ss so* so}}]}", "segment", "waypoint", "type", type, "action",
                     "follow", "constraint", constraint, "location", location);
}

static json_t *result_constraint(const finding_input *input)
{
    json_t *value = input->is_signed ? json_sprintf("\\result == %" PRId64, (int64_t)input->value)
                                     : json_sprintf("\\result == %" PRIu64 "%s", input->value,
                                                    input->value > INT64_MAX ? "U" : "");
    return json_pack("{so ss}", "value", value, "format", "acsl_expression");
}

static bool is_integer_input(const finding_input *input)
{
    return input->kind == INPUT_VALUE && strstr(input->name, "__VERIFIER_nondet_") &&
           !strstr(input->name, "float") && !strstr(input->name, "double");
}

json_t *violation_sequence(const finding *violation, const string_list *files, sources *sources)
{
    locator l = {.cache = {sources}, .files = files};
    json_t *segments = json_array();
    for (uint32_t i = 0; i < violation->input_count; i++) {
        const finding_input *input = &violation->inputs[i];
        if (!is_integer_input(input) || !input->place.line)
            continue;
        located call = locate(&l, &input->place, input->name);
        const token *end = call.token ? call_end(call.token, input->name) : NULL;
        json_array_append_new(segments, segment(&l, "function_return", &input->place, call, end,
                                                result_constraint(input)));
    }
    located fault = locate(&l, &violation->place, NULL);
    const token *start = fault.token ? statement_start(fault.token) : NULL;
    json_array_append_new(segments, segment(&l, "target", &violation->place, fault, start, NULL));
    token_cache_free(&l.cache);
    map_free(&l.found);
    vec_free(&l.places);
    return segments;
}
