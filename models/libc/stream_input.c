/* Reading characters, blocks and lines from a stream.
 *
 * While both indicators are known to be clear, the stream is "calm", and a read forks into success
 * and shortfall, as the program's own test would. After that it stays on one path and relates its
 * result to the indicators by assumptions, so that unchecked reads do not multiply the paths. */
#include "stream.h"

/* The program may have written the file since it opened this stream. */
static void look_up_file(stream_state *state)
{
    state->file_changes = __memprove_file_changes;
    if (!state->is_writable && !IS_KNOWN_TO(state->name.path_length == 0))
        state->is_read_back |= __memprove_source_at(state->name) == FROM_PROGRAM;
}

static stream_state *begin_reading_at_most(FILE *stream, size_t bytes)
{
    stream_state *state = __memprove_stream(stream);
    if (state->use_buffer)
        state->use_buffer(state, BUFFER_READS);
    if (memprove_is_proof())
        return state;
    state->reads.has_read = 1;
    state->reads.is_unmeasured |= state->reads.is_adrift;
    state->reads.passed += (long long)bytes;
    if (state->file_changes != __memprove_file_changes)
        look_up_file(state);
    if (state->position_kind == POSITION_KNOWN)
        state->position_kind = POSITION_MOVED;
    return state;
}

stream_state *__memprove_begin_reading(FILE *stream)
{
    stream_state *state = begin_reading_at_most(stream, 0);
    if (!memprove_is_proof())
        state->reads.is_unmeasured = 1;
    return state;
}

int __memprove_is_calm(const stream_state *state)
{
    return __memprove_keeps_indicators(state) && memprove_is_constant(state->is_at_end) &&
           memprove_is_constant(state->has_failed) && !state->is_at_end && !state->has_failed;
}

/* The end of a file lasts until the indicator is cleared. An error need not. */
static int set_indicators(stream_state *state, int is_short)
{
    int is_at_end = (int)memprove_input("the input ends", 1, 0);
    memprove_assume(is_at_end >= state->is_at_end);
    memprove_assume(is_at_end <= is_short);
    int fails = is_short - is_at_end;
    state->is_at_end = is_at_end;
    __memprove_note_failure(state, fails);
    return fails;
}

void __memprove_note_shortfall(stream_state *state, int is_short)
{
    if (__memprove_keeps_indicators(state))
        __memprove_status(set_indicators(state, is_short));
    else
        __memprove_may_change_errno();
}

void __memprove_note_arrival(stream_state *state)
{
    memprove_assume(!state->is_at_end);
    state->is_at_end = 0;
}

static void respect_look_ahead(stream_state *state, int character)
{
    memprove_assume((character == EOF) | !state->has_stopped |
                    !__memprove_is_member(state->stopped_in, character));
    state->stopped_in = NULL;
}

int __memprove_pop_pushed(stream_state *state)
{
    int character = (unsigned char)state->pushed;
    state->pushed = --state->pushed_count ? state->pushed >> 8 : 0;
    return character;
}

void __memprove_receive(stream_state *state, void *to, size_t count, int unit)
{
    int is_proof = memprove_is_proof();
    if (!is_proof && (state->is_read_back || state->pushed_count > 1))
        memprove_fill_approximate(to, count * unit, NARROW, 0);
    else
        memprove_fill_arbitrary(to, count * unit);
    if (unit == WIDE && !is_proof)
        memprove_limit(to, count, WIDE, 0, __memprove_is_utf8 ? __INT_MAX__ : 127);
    if (!is_proof && state->pushed_count > 0) {
        memprove_assume(CHARACTER(to, 0, unit) == __memprove_pop_pushed(state));
        state->is_read_back |= state->pushed_count > 0;
        state->stopped_in = NULL;
    }
    state->pushed = state->pushed_count = 0;
    if (state->stopped_in)
        respect_look_ahead(state, CHARACTER(to, 0, unit));
}

size_t __memprove_readable(stream_state *state, const char **bytes)
{
    if (state->pushed_count > 0)
        memprove_unsupported("ungetc gives a stream with contents another byte than was read");
    size_t count = state->kind->readable(state);
    *bytes = state->bytes + state->position;
    return count;
}

void __memprove_note_end_of_contents(stream_state *state)
{
    if (!state->is_readable)
        state->has_failed = 1;
    else if ((size_t)state->position >= state->length)
        state->is_at_end = 1;
    else
        __memprove_note_shortfall(state, 1);
}

static int next_of_contents(stream_state *state)
{
    const char *bytes;
    if (__memprove_readable(state, &bytes) == 0) {
        __memprove_note_end_of_contents(state);
        return EOF;
    }
    state->position++;
    return (unsigned char)*bytes;
}

static int any_character(const stream_state *state)
{
    return (int)(state->is_read_back ? __memprove_approximate_between(0, 256)
                                     : INPUT_BETWEEN("getc + 1", 0, 256)) -
           1;
}

static void settle_character(stream_state *state)
{
    state->settle = NULL;
    if (!IS_KNOWN_TO(state->last_character != EOF))
        memprove_assume(state->last_errno >= set_indicators(state, state->last_character == EOF));
}

/* The exact search does not even fork: by the next call, most programs have tested the result. */
static int next_from_outside(stream_state *state)
{
    int is_calm = __memprove_is_calm(state), character = any_character(state);
    if (is_calm && !memprove_is_proof()) {
        __memprove_status(0);
        state->settle = settle_character;
        state->last_character = character;
        state->last_errno = errno;
    } else if (!is_calm || character == EOF) {
        __memprove_note_shortfall(state, is_calm || character == EOF);
    }
    return character;
}

static int read_character(FILE *stream)
{
    stream_state *state = begin_reading_at_most(stream, 1);
    if (state->pushed_count > 0)
        return __memprove_pop_pushed(state);
    if (state->kind)
        return next_of_contents(state);
    int character = next_from_outside(state);
    if (state->stopped_in)
        respect_look_ahead(state, character);
    return character;
}

/* Beyond ASCII, the "C" locale has no characters. */
static wint_t read_wide_character(FILE *stream)
{
    int first = read_character(stream);
    if (first < 128)
        return first;
    if (!__memprove_is_utf8 || memprove_input("the character is malformed", 1, 0)) {
        __memprove_stream(stream)->has_failed = 1;
        errno = EILSEQ;
        return EOF;
    }
    if (__memprove_stream(stream)->kind)
        memprove_unsupported("a stream with contents is read as UTF-8");
    return (wint_t)INPUT_BETWEEN("getwc", 128, __INT_MAX__);
}

#define READ_FUNCTIONS(type, from_stream, from_input, reader)                                      \
    type from_stream(FILE *stream)                                                                 \
    {                                                                                              \
        return reader(stream);                                                                     \
    }                                                                                              \
    type f##from_stream(FILE *stream)                                                              \
    {                                                                                              \
        return reader(stream);                                                                     \
    }                                                                                              \
    type from_input(void)                                                                          \
    {                                                                                              \
        return reader(stdin);                                                                      \
    }                                                                                              \
    ALSO_NAMED(from_stream, from_stream##_unlocked);                                               \
    ALSO_NAMED(f##from_stream, f##from_stream##_unlocked);                                         \
    ALSO_NAMED(from_input, from_input##_unlocked)

READ_FUNCTIONS(int, getc, getchar, read_character);
READ_FUNCTIONS(wint_t, getwc, getwchar, read_wide_character);

static int was_just_read(const stream_state *state, unsigned char byte)
{
    return state->kind && state->pushed_count == 0 && state->position > 0 &&
           (unsigned char)state->bytes[state->position - 1] == byte;
}

int ungetc(int character, FILE *stream)
{
    stream_state *state = __memprove_stream(stream);
    memprove_check_initialised(character);
    if (character == EOF)
        return EOF;
    unsigned char byte = (unsigned char)character;
    state->is_at_end = 0;
    if (was_just_read(state, byte)) {
        state->position--;
    } else if (state->kind || !memprove_is_proof()) {
        if (state->pushed_count == sizeof state->pushed)
            memprove_unsupported("more than 8 bytes are pushed back at once");
        state->pushed = state->pushed << 8 | byte;
        state->pushed_count++;
    }
    return byte;
}

wint_t ungetwc(wint_t character, FILE *stream)
{
    if (character < 128 || character == (wint_t)EOF)
        return ungetc((int)character, stream);
    stream_state *state = __memprove_stream(stream);
    state->is_at_end = 0;
    memprove_doubt("a wide character is pushed back, which the stream does not remember");
    return character;
}

static size_t read_from_contents(stream_state *state, void *to, size_t wanted)
{
    const char *bytes;
    size_t count = __memprove_readable(state, &bytes);
    count = SMALLER(count, wanted);
    memprove_copy(to, bytes, count);
    state->position += count;
    if (count < wanted)
        __memprove_note_end_of_contents(state);
    return count;
}

size_t fread(void *to, size_t size, size_t count, FILE *stream)
{
    size_t wanted = size * count;
    if (wanted == 0)
        return 0;
    stream_state *state = begin_reading_at_most(stream, wanted);
    if (state->kind)
        return read_from_contents(state, to, wanted) / size;
    int is_calm = __memprove_is_calm(state);
    if (is_calm && !memprove_input("fread falls short", 1, 0)) {
        __memprove_receive(state, to, wanted, NARROW);
        return count;
    }
    size_t bytes = INPUT_BETWEEN("bytes read", state->pushed_count > 0, wanted - is_calm);
    if (bytes > 0) {
        __memprove_note_arrival(state);
        __memprove_receive(state, to, bytes, NARROW);
    }
    __memprove_note_shortfall(state, is_calm || bytes < wanted);
    return bytes / size;
}

int getw(FILE *stream)
{
    int word;
    return fread(&word, sizeof word, 1, stream) == 1 ? word : EOF;
}

ALSO_NAMED(getc, _IO_getc);
ALSO_NAMED(getc, __uflow);
ALSO_NAMED(fread, fread_unlocked);
