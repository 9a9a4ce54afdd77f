/* Conversions to UTF-8. Latin-1 is the fallback because every byte has a meaning in it. */
#include "report/encoding.h"

#include <iconv.h>

size_t utf8_length(const char *string)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)string;
    if (bytes[0] < 0x80)
        return 1;
    if (bytes[0] < 0xc0 || bytes[0] >= 0xf8)
        return 0;
    size_t length = bytes[0] < 0xe0 ? 2 : bytes[0] < 0xf0 ? 3 : 4;
    uint32_t code = bytes[0] & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (bytes[i] & 0x3f);
    }
    bool is_surrogate = code >= 0xd800 && code < 0xe000;
    return code < least[length] || code > 0x10ffff || is_surrogate ? 0 : length;
}

/* Returns the count of bytes that it took. */
static size_t add_character(text *out, const char *string)
{
    size_t length = utf8_length(string);
    unsigned char byte = (unsigned char)*string;
    if (length)
        text_append(out, string, length);
    else
        text_append(out, (const char[]){(char)(0xc0 | byte >> 6), (char)(byte & 0xbf)}, 2);
    return MAX(length, 1);
}

void text_add_utf8(text *out, const char *string)
{
    while (*string)
        string += add_character(out, string);
}

void text_add_printable(text *out, const char *string)
{
    while (*string) {
        uint32_t start = out->count;
        string += add_character(out, string);
        const unsigned char *added = (const unsigned char *)out->items + start;
        if ((added[0] < ' ' && added[0] != '\t') || added[0] == 0x7f ||
            (added[0] == 0xc2 && added[1] < 0xa0)) {
            out->count = start;
            text_add(out, "?");
        }
    }
}

void text_add_latin1(text *out, const char *string)
{
    for (; *string; string++) {
        char byte = *string;
        if ((byte & 0xfe) == 0xc2 && string[1])
            byte = (char)((byte & 3) << 6 | (*++string & 0x3f));
        text_append(out, &byte, 1);
    }
}

static void convert_utf16(text *contents)
{
    iconv_t converter = iconv_open("UTF-8", "UTF-16");
    if ((intptr_t)converter == -1)
        return;
    size_t left = contents->count, room = 2 * left;
    char *converted = allocate_zeroed(room, 1), *from = contents->items, *to = converted;
    /* What precedes a damaged character is still worth showing. */
    iconv(converter, &from, &left, &to, &room);
    iconv_close(converter);
    contents->count = 0;
    text_append(contents, converted, (size_t)(to - converted));
    free(converted);
}

void decode_marked_text(text *contents)
{
    const char *start = text_string(contents);
    if (strncmp(start, "\xff\xfe", 2) == 0 || strncmp(start, "\xfe\xff", 2) == 0) {
        convert_utf16(contents);
    } else if (strncmp(start, "\xef\xbb\xbf", 3) == 0) {
        vec_remove(contents, 0, 3);
        contents->items[contents->count] = '\0';
    }
}

json_t *json_text(const char *string)
{
    if (!string)
        return json_null();
    json_t *value = json_string(string);
    if (value)
        return value;
    text valid = {0};
    text_add_utf8(&valid, string);
    value = json_string(text_string(&valid));
    vec_free(&valid);
    return value;
}

static int append_bytes(const char *bytes, size_t count, void *out)
{
    text_append(out, bytes, count);
    return 0;
}

void text_add_json(text *out, json_t *value, size_t flags)
{
    json_dump_callback(value, append_bytes, out, flags | JSON_REAL_PRECISION(6));
    json_decref(value);
}
