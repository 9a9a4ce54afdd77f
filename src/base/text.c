#include "base/text.h"

#include <stdio.h>

void text_append(text *text, const char *bytes, size_t count)
{
    vec_reserve(text, text->count + count + 1);
    if (count)
        memcpy(text->items + text->count, bytes, count);
    text->count += (uint32_t)count;
    text->items[text->count] = '\0';
}

void text_add(text *text, const char *string)
{
    text_append(text, string, strlen(string));
}

void text_format_list(text *text, const char *format, va_list arguments)
{
    va_list copy;
    va_copy(copy, arguments);
    int length = vsnprintf(NULL, 0, format, copy);
    va_end(copy);
    if (length <= 0)
        return;
    vec_reserve(text, text->count + (size_t)length + 1);
    (void)vsnprintf(text->items + text->count, (size_t)length + 1, format, arguments);
    text->count += (uint32_t)length;
}

void text_format(text *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    text_format_list(text, format, arguments);
    va_end(arguments);
}

const char *text_string(const text *text)
{
    return text->count ? text->items : "";
}

char *text_finish(text *text, arena *arena)
{
    char *string = arena_string(arena, text_string(text));
    vec_free(text);
    return string;
}
