/* A report is memprove's own and nests only a few levels deep, which bounds the recursion. */
#include "project/cache/lines.h"

#include "base/words.h"
#include "report/encoding.h"

#include <ctype.h>

typedef struct mover {
    string_list files; /* as JSON spells them */
    string_map file_numbers;
    map new_lines; /* by the file's number and the old line */
    bool has_lost_line;
    arena arena;
} mover;

json_t *lines_to_json(const line_list *lines)
{
    json_t *numbers = json_array();
    vec_each (place, lines)
        json_array_append_new(numbers, json_integer(place->line));
    return numbers;
}

static uint64_t add_file(mover *m, const char *path)
{
    text spelled = {0};
    text_add_utf8(&spelled, path);
    const char *file = text_finish(&spelled, &m->arena);
    if (!string_map_get(&m->file_numbers, file)) {
        arena_push(&m->arena, &m->files, file);
        string_map_put(&m->file_numbers, file, m->files.count);
    }
    return string_map_get(&m->file_numbers, file);
}

static uint32_t moved(mover *m, const char *file, uint32_t line)
{
    uint64_t found = map_get(&m->new_lines, string_map_get(&m->file_numbers, file) << 32 | line);
    m->has_lost_line |= line && !found;
    return (uint32_t)found;
}

/* The longest path that ends at the colon, and begins a word; or NULL. */
static const char *file_before(const mover *m, const char *start, const char *colon)
{
    const char *best = NULL;
    vec_each (file, &m->files) {
        size_t length = strlen(*file), room = (size_t)(colon - start);
        if (length <= room && memcmp(colon - length, *file, length) == 0 &&
            (length == room || *(colon - length - 1) == ' ') && (!best || length > strlen(best)))
            best = *file;
    }
    return best;
}

static void move_in_sentence(mover *m, json_t *value)
{
    const char *start = json_string_value(value), *rest = start;
    text sentence = {0};
    for (const char *colon = start; (colon = strchr(colon, ':')); colon++) {
        const char *file = isdigit((unsigned char)colon[1]) ? file_before(m, start, colon) : NULL;
        if (!file)
            continue;
        char *end = NULL;
        uint32_t line = moved(m, file, (uint32_t)strtoul(colon + 1, &end, 10));
        text_format(&sentence, "%.*s:%u", (int)(colon - rest), rest, line);
        rest = end;
    }
    text_add(&sentence, rest);
    json_string_set(value, text_string(&sentence));
    vec_free(&sentence);
}

static void move_in(mover *m, json_t *value, bool holds_sentences)
{
    if (json_is_string(value) && holds_sentences)
        move_in_sentence(m, value);
    for (size_t i = 0; i < json_array_size(value); i++)
        move_in(m, json_array_get(value, i), holds_sentences);
    for (void *at = json_object_iter(value); at; at = json_object_iter_next(value, at))
        move_in(m, json_object_iter_value(at),
                is_listed(json_object_iter_key(at), "reason assumptions conditions"));
    const char *file = json_string_value(json_object_get(value, "file"));
    json_t *line = json_object_get(value, "line");
    if (file && *file && line)
        json_integer_set(line, moved(m, file, (uint32_t)json_integer_value(line)));
}

bool move_lines(json_t *report, const json_t *then, const line_list *now)
{
    mover m = {.has_lost_line = json_array_size(then) != now->count};
    uint64_t file = 0;
    for (uint32_t i = 0; i < now->count; i++) {
        if (!i || now->items[i].file != now->items[i - 1].file)
            file = add_file(&m, now->items[i].file);
        map_put(&m.new_lines, file << 32 | (uint32_t)json_integer_value(json_array_get(then, i)),
                now->items[i].line);
    }
    move_in(&m, report, false);
    string_map_free(&m.file_numbers);
    map_free(&m.new_lines);
    arena_free(&m.arena);
    return !m.has_lost_line;
}
