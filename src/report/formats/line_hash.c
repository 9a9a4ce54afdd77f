/* GitHub's upload action computes this hash too, and warns if it differs, so every detail follows
 * it. The file is read as UTF-8 into UTF-16 units, without spaces and tabs and with each line end
 * as one line feed. A line's hash is a polynomial in 37 of the 100 units from its start, and equal
 * hashes are numbered in the order of their lines. */
#include "report/formats/line_hash.h"

#include "base/map.h"
#include "report/encoding.h"
#include "report/source.h"

#include <inttypes.h>

enum { WINDOW = 100, FACTOR = 37, END_OF_FILE = 0xffff, REPLACEMENT = 0xfffd };

typedef VEC(uint16_t) unit_list;

/* One replacement character stands for the longest start of a sequence that could still be valid.
 */
static size_t damaged_length(const char *bytes)
{
    char completed[5] = "\x80\x80\x80\x80";
    size_t length = 1;
    for (completed[0] = bytes[0]; length < 3; length++) {
        completed[length] = bytes[length];
        if (utf8_length(completed) <= length + 1)
            break;
    }
    return length;
}

/* Returns the count of bytes that it took. */
static size_t add_character(unit_list *units, const char *bytes)
{
    size_t length = utf8_length(bytes);
    if (!length) {
        vec_push(units, REPLACEMENT);
        return damaged_length(bytes);
    }
    uint32_t code = (unsigned char)*bytes & (length == 1 ? 0x7fU : 0x7fU >> length);
    for (size_t i = 1; i < length; i++)
        code = code << 6 | ((unsigned char)bytes[i] & 0x3fU);
    if (code > 0xffff)
        vec_push(units, (uint16_t)(0xd800 + ((code - 0x10000) >> 10)));
    vec_push(units, (uint16_t)(code > 0xffff ? 0xdc00 + (code & 0x3ff) : code));
    return length;
}

static unit_list visible_units(const text *contents)
{
    unit_list units = {0};
    const char *at = text_string(contents);
    for (const char *end = at + contents->count; at < end;) {
        if (*at == '\r') {
            vec_push(&units, '\n');
            at += at[1] == '\n' ? 2 : 1;
        } else {
            at += *at == ' ' || *at == '\t' ? 1 : add_character(&units, at);
        }
    }
    vec_push(&units, END_OF_FILE);
    return units;
}

line_hashes hash_lines(const char *path, arena *arena)
{
    text contents = {0};
    bool is_read = !read_file_bytes(path, &contents);
    unit_list units = visible_units(&contents);
    VEC(const char *) hashes = {0};
    map occurrences = {0};
    for (uint32_t start = 0; is_read && start < units.count; start++) {
        if (start && units.items[start - 1] != '\n')
            continue;
        uint64_t hash = 0;
        for (uint32_t i = start; i < start + WINDOW; i++)
            hash = hash * FACTOR + (i < units.count ? units.items[i] : 0);
        vec_push(&hashes, arena_format(arena, "%" PRIx64 ":%" PRIu64, hash,
                                       ++*map_slot(&occurrences, hash)));
    }
    line_hashes result = {vec_to_arena(&hashes, arena), hashes.count};
    vec_free(&contents);
    vec_free(&units);
    vec_free(&hashes);
    map_free(&occurrences);
    return result;
}
