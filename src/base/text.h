/* A growing string. A zeroed text is empty. */
#ifndef BASE_TEXT_H
#define BASE_TEXT_H

#include "base/vec.h"

#include <stdarg.h>

typedef VEC(char) text;

void text_append(text *text, const char *bytes, size_t count);
void text_add(text *text, const char *string);
void text_format(text *text, const char *format, ...) __attribute__((format(printf, 2, 3)));
void text_format_list(text *text, const char *format, va_list arguments)
    __attribute__((format(printf, 2, 0)));
/* The terminated string, valid until the text changes. */
const char *text_string(const text *text);
/* Moves the string into the arena and frees the text. */
char *text_finish(text *text, arena *arena);

#endif
