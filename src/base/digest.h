/* Keys for the cache. Whoever needs one writes notes on all that its value depends on, and takes
 * their digest, which is BLAKE3. Strings and blocks are noted with their lengths, so two different
 * sequences of notes never run together into the same text, and they can be read back. */
#ifndef BASE_DIGEST_H
#define BASE_DIGEST_H

#include "base/list.h"
#include "base/text.h"

enum { DIGEST_BYTES = 32 };

typedef struct digest {
    char digits[2 * DIGEST_BYTES + 1]; /* hexadecimal */
} digest;

digest digest_of(const char *bytes, size_t count);
/* Frees the notes. */
digest digest_of_notes(text *notes);

/* A key has millions of these. The notes get no final 0. */
static inline void note_bytes(text *notes, const void *bytes, size_t count)
{
    vec_reserve(notes, notes->count + count);
    memcpy(notes->items + notes->count, bytes, count);
    notes->count += (uint32_t)count;
}

static inline void note_number(text *notes, uint64_t number)
{
    note_bytes(notes, &number, sizeof number);
}

void note_block(text *notes, const void *bytes, size_t count);
/* It may be NULL. */
void note_string(text *notes, const char *string);
void note_strings(text *notes, const char *const *strings, uint32_t count);

/* Notes all members of a struct, also those that are added to it later. The caller passes a copy in
 * which it has cleared the pointers. One that it has missed differs from run to run, as padding may
 * with other compilers than GCC, and that only makes the cache miss. */
#if __has_builtin(__builtin_clear_padding)
#define note_struct(notes, copy)                                                                   \
    (__builtin_clear_padding(copy), note_bytes(notes, copy, sizeof *(copy)))
#else
#define note_struct(notes, copy) note_bytes(notes, copy, sizeof *(copy))
#endif

/* Reads notes back, in the order of their writing. Past their end all is empty. */
typedef struct note_reader {
    const char *at, *end;
} note_reader;

uint64_t read_noted_number(note_reader *reader);
/* Both point into the notes. */
const char *read_noted_block(note_reader *reader, size_t *count);
string_list read_noted_strings(note_reader *reader, arena *arena);

#endif
