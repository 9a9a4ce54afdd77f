/* Writing characters, strings and blocks to a stream. What leaves the program is only checked. In a
 * proof that changes nothing in the stream, whose ferror may then say anything. */
#include "stream.h"

static void begin_writing(stream_state *state)
{
    if (state->use_buffer)
        state->use_buffer(state, BUFFER_WRITES);
    if (!state->is_writable && __memprove_keeps_indicators(state))
        state->may_have_failed = 1;
    if (!memprove_is_proof()) {
        state->is_read_back = 1;
        state->position_kind = POSITION_MOVED;
    }
}

void __memprove_note_output(stream_state *state)
{
    begin_writing(state);
    __memprove_may_change_errno();
    if (!memprove_is_proof())
        state->may_have_failed = 1;
}

static void note_outcome(stream_state *state, int fails)
{
    __memprove_status(fails);
    if (!memprove_is_proof())
        __memprove_note_failure(state, fails);
}

size_t __memprove_write_contents(stream_state *state, const void *from, size_t size)
{
    begin_writing(state);
    size_t count = state->kind->write(state, from, size);
    if (!memprove_is_proof() && !IS_KNOWN_TO(count == size))
        __memprove_note_failure(state, count < size);
    return count;
}

/* 0 or -1. */
static int put(stream_state *state, const void *from, size_t size)
{
    if (state->kind)
        return -(__memprove_write_contents(state, from, size) < size);
    begin_writing(state);
    int fails = (int)memprove_input("writing fails", 1, 0);
    note_outcome(state, fails);
    return -fails;
}

static int put_character(int character, stream_state *state)
{
    memprove_check_initialised(character);
    unsigned char byte = (unsigned char)character;
    return byte | put(state, &byte, 1);
}

int fputc(int character, FILE *stream)
{
    return put_character(character, __memprove_stream(stream));
}

int putc(int character, FILE *stream)
{
    return put_character(character, __memprove_stream(stream));
}

int __overflow(FILE *stream, int character)
{
    return put_character(character, __memprove_stream(stream));
}

/* Few programs look at the results of putchar and puts, so those are no inputs of a finding. */
int putchar(int character)
{
    stream_state *state = __memprove_stream(stdout);
    if (state->kind)
        return put_character(character, state);
    memprove_check_initialised(character);
    __memprove_note_output(state);
    return (unsigned char)character | -(int)memprove_guess(1);
}

int puts(const char *string)
{
    size_t length = __memprove_length(string, SIZE_MAX, NARROW);
    stream_state *state = __memprove_stream(stdout);
    if (state->kind)
        return (int)(length + 1) | put(state, string, length) | put(state, "\n", 1);
    __memprove_note_output(state);
    return (int)(length + 1) | -(int)memprove_guess(1);
}

int fputs(const char *string, FILE *stream)
{
    size_t length = __memprove_length(string, SIZE_MAX, NARROW);
    return 1 | put(__memprove_stream(stream), string, length);
}

size_t fwrite(const void *from, size_t size, size_t count, FILE *stream)
{
    stream_state *state = __memprove_stream(stream);
    memprove_check_read(from, size * count);
    if (size == 0)
        return 0;
    if (state->kind)
        return __memprove_write_contents(state, from, size * count) / size;
    begin_writing(state);
    size_t written = INPUT_BETWEEN("items written", 0, count);
    note_outcome(state, written < count);
    return written;
}

int putw(int word, FILE *stream)
{
    return put(__memprove_stream(stream), &word, sizeof word);
}

stream_state *__memprove_wide_stream(FILE *stream)
{
    stream_state *state = __memprove_stream(stream);
    if (state->kind)
        __memprove_forget_contents(state);
    return state;
}

wint_t fputwc(wchar_t character, FILE *stream)
{
    memprove_check_initialised(character);
    return character | put(__memprove_wide_stream(stream), NULL, 0);
}

wint_t putwchar(wchar_t character)
{
    return fputwc(character, stdout);
}

int fputws(const wchar_t *string, FILE *stream)
{
    __memprove_length(string, SIZE_MAX, WIDE);
    return 1 | put(__memprove_wide_stream(stream), NULL, 0);
}

ALSO_NAMED(fputc, fputc_unlocked);
ALSO_NAMED(putc, putc_unlocked);
ALSO_NAMED(putc, _IO_putc);
ALSO_NAMED(putchar, putchar_unlocked);
ALSO_NAMED(fputs, fputs_unlocked);
ALSO_NAMED(fwrite, fwrite_unlocked);
ALSO_NAMED(fputwc, putwc);
ALSO_NAMED(fputwc, putwc_unlocked);
ALSO_NAMED(fputwc, fputwc_unlocked);
ALSO_NAMED(putwchar, putwchar_unlocked);
ALSO_NAMED(fputws, fputws_unlocked);
