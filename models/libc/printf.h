/* What the files of the printf family share: the state of one call, and one conversion's flags. */
#ifndef MODELS_PRINTF_H
#define MODELS_PRINTF_H

#include "format.h"

enum { REMEMBERED_SOURCES = 6 };

typedef struct printer {
    format_reader format, whole_format;
    va_list arguments, all_arguments;
    void *to;
    size_t room; /* in characters, without the terminator; SIZE_MAX if there is no limit */
    size_t length;
    int unit, measures, writes;
    /* The first strings that were printed, which the output may not reach later on. */
    int source_count;
    struct {
        const void *start;
        size_t size;
    } sources[REMEMBERED_SOURCES];
} printer;

typedef struct specification {
    format_reader *format;
    size_t width, precision;
    int has_precision, size, is_long;
    int pads_right, pads_with_zeros, is_alternate, sign, follows_locale;
} specification;

#define EXCESS(wanted, present) ((wanted) > (present) ? (wanted) - (present) : 0)

/* printf.c */

/* Counts the characters, and returns how many of them fit at *place. */
size_t __memprove_reserve(printer *out, size_t count, void **place);
void __memprove_put_repeated(printer *out, int character, size_t count);
void __memprove_put_text(printer *out, const void *text, size_t count, int unit);
/* Stand-ins other than 0. */
void __memprove_put_unknown(printer *out, size_t count);
/* The spaces on one side of a conversion of this length. */
void __memprove_pad(printer *out, const specification *spec, size_t length, int is_right);
/* A conversion whose length is a stand-in, before its padding. */
void __memprove_print_unknown(printer *out, const specification *spec, size_t least, size_t most);

/* printf_text.c */

void __memprove_print_string(printer *out, const specification *spec, const void *string, int unit);
void __memprove_print_character(printer *out, const specification *spec, int is_wide);
/* Once the whole output is known. */
void __memprove_check_sources(const printer *out);

/* printf_integer.c */
void __memprove_print_integer(printer *out, const specification *spec, int letter);

/* printf_numbered.c: makes the argument of this number, from 1, the next one. */
void __memprove_seek_argument(printer *out, size_t number);

#endif
