/* What the files of the scanf family share. scanf.c follows the format, and parses text that it can
 * see: a string, or a stream's contents. scanf_stream.c chooses what comes from outside instead. */
#ifndef MODELS_SCANF_H
#define MODELS_SCANF_H

#include "format.h"
#include "stream.h"

typedef struct scanner {
    format_reader format;
    va_list arguments, all_arguments;
    const void *source;    /* the text, or NULL if it comes from outside */
    stream_state *outside; /* NULL if there is a source */
    size_t length, position;
    int assigned;
    int is_at_end;        /* a directive failed for lack of input */
    int has_looked_on;    /* the last directive looked at the character after those that it took */
    int may_have_stopped; /* outside: a literal has passed unchecked */
    int is_position_vague, has_stopped;
} scanner;

typedef struct specification {
    size_t width;    /* SIZE_MAX if there is none */
    size_t argument; /* its number from 1, or 0 for the next */
    int size, is_long, assigns, allocates;
} specification;

/* scanf.c */

/* Each uses up the arguments in glibc's way, which leaves the caller's list as it is. */
int __memprove_scan_string(const void *source, const void *format, int unit, va_list arguments);
int __memprove_scan_stream(FILE *stream, const void *format, int unit, va_list arguments);

/* scanf_stream.c */

/* Whether the input goes on and, if it can fail to, fits the next directive. */
int __memprove_outside_goes_on(scanner *in, int can_mismatch);
void __memprove_outside_space(scanner *in);
/* 0 if it is known not to match. */
int __memprove_outside_literal(scanner *in, int wanted);
unsigned long long __memprove_outside_integer(scanner *in, size_t width, int base, int size);
void __memprove_outside_real(scanner *in, size_t width, void *to, size_t size);
size_t __memprove_outside_text_length(const scanner *in, size_t width);
/* `to` is NULL if the text is not stored. `set` is NULL for %c, and for %s with `is_word`. */
void __memprove_outside_text(scanner *in, const specification *spec, void *to, size_t length,
                             const character_set *set, int is_word);
/* Sets the stream's indicators after the last directive. */
void __memprove_outside_done(scanner *in);

#endif
