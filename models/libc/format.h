/* Reading the format strings that printf and scanf share. */
#ifndef MODELS_FORMAT_H
#define MODELS_FORMAT_H

#include "libc.h"

typedef struct format_reader {
    const void *next;
    int unit;
} format_reader;

/* The next character. It is a constant, or else the verdict is unknown. */
int __memprove_format_peek(const format_reader *format);
/* Advances if the next character is this one. */
int __memprove_format_accept(format_reader *format, int wanted);
/* The decimal number that follows, or 0. */
size_t __memprove_format_number(format_reader *format);
/* The number in "2$", if that follows. Else 0, and nothing is read. */
size_t __memprove_format_argument_number(format_reader *format);

/* Two of the sizes that a length modifier asks for, besides 1, 2 and 8. */
enum { NO_MODIFIER = 0, LONG_DOUBLE = 16 };

/* The size of integer that the modifier, if any, asks for. *is_long tells `l` from the others. */
int __memprove_format_modifier(format_reader *format, int *is_long);
void __memprove_store_integer(void *to, unsigned long long value, int size);

/* printf.c: writes at most `room` characters, the terminator included, and returns the length of
 * the whole text. The length is right only if `measures` is set, which a room above 0 needs. It
 * uses up the arguments. */
size_t __memprove_format(void *to, size_t room, int unit, int measures, const void *format,
                         va_list arguments);

#define PEEK(format) __memprove_format_peek(format)
#define ACCEPT(format, wanted) __memprove_format_accept(format, wanted)
#define ADVANCE(format, count) ((format)->next = ADVANCED((format)->next, count, (format)->unit))

#endif
