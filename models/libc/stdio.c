/* Opening and closing streams, and their indicators. stream.h tells what a stream remembers. */
#include "stream.h"

#define STREAM_MAGIC 0xfbad0000U

FILE __memprove_standard_input = {STREAM_MAGIC, .state = {.descriptor = 0}};
FILE __memprove_standard_output = {STREAM_MAGIC, .state = {.descriptor = 1, .is_writable = 1}};
FILE __memprove_standard_error = {STREAM_MAGIC, .state = {.descriptor = 2, .is_writable = 1}};
FILE *stdin = &__memprove_standard_input, *stdout = &__memprove_standard_output,
     *stderr = &__memprove_standard_error;

/* A stream from a caller, or one that unknown code has had, holds anything. It borrows this state,
 * which lasts while a path keeps to that one stream. */
static stream_state *borrow_state(FILE *stream)
{
    static stream_state state;
    static FILE *borrower;
    if (memprove_is_proof() || !memprove_is_constant(borrower == stream) || borrower != stream)
        state = (stream_state){.descriptor = NO_DESCRIPTOR_YET, .is_foreign = 1};
    if (!memprove_is_proof())
        borrower = stream;
    return &state;
}

static stream_state *state_of(FILE *stream)
{
    memprove_check_read(stream, 1);
    if (memprove_target(stream) == MEMPROVE_OWN_OBJECT && memprove_is_constant(stream->magic) &&
        stream->magic == STREAM_MAGIC)
        return &stream->state;
    return borrow_state(stream);
}

stream_state *__memprove_stream(FILE *stream)
{
    stream_state *state = state_of(stream);
    if (state->settle)
        state->settle(state);
    return state;
}

/* glibc keeps all open streams in a list, so none of them leaks. */
FILE *__memprove_new_stream(void)
{
    FILE *stream = memprove_allocate(sizeof(FILE), 16, MEMPROVE_ZEROED | MEMPROVE_NEVER_LEAKS);
    stream->magic = STREAM_MAGIC;
    stream->state.descriptor = NO_DESCRIPTOR_YET;
    return stream;
}

static int may_be(int character, int wanted)
{
    return !memprove_is_constant(character) || character == wanted;
}

int __memprove_mode_updates(const char *mode)
{
    size_t length = __memprove_length(mode, SIZE_MAX, NARROW);
    return !memprove_is_constant(length) || length > 3 || (length > 1 && may_be(mode[1], '+')) ||
           (length > 2 && may_be(mode[2], '+'));
}

static int starts_with(const char *mode, int letter)
{
    return memprove_is_constant(*mode) && *mode == letter;
}

static void set_mode(stream_state *state, const char *mode)
{
    state->is_writable = __memprove_mode_updates(mode) || !starts_with(mode, 'r');
}

/* What a file holds after the program has written it is no input. */
static void meet_file(stream_state *state, const char *path, size_t length, const char *mode)
{
    state->name = __memprove_name_of(path, length);
    state->is_read_back =
        __memprove_source_at(state->name) == FROM_PROGRAM || starts_with(mode, 'w');
    state->position_kind = starts_with(mode, 'a') ? POSITION_UNSEEN : POSITION_KNOWN;
    if (state->is_writable)
        __memprove_note_own_file(state->name);
    state->file_changes = __memprove_file_changes;
}

static FILE *open_stream(const char *mode)
{
    CHECK_STRING(mode);
    if (FAILS("opening a stream"))
        return NULL;
    FILE *stream = __memprove_new_stream();
    set_mode(&stream->state, mode);
    return stream;
}

FILE *fopen(const char *path, const char *mode)
{
    size_t length = __memprove_length(path, SIZE_MAX, NARROW);
    FILE *stream = open_stream(mode);
    /* The kernel takes no path that is empty, or as long as PATH_MAX. */
    if (stream) {
        memprove_assume(length > 0);
        memprove_assume(length < 4096);
    }
    if (stream && !memprove_is_proof())
        meet_file(&stream->state, path, length, mode);
    return stream;
}

FILE *popen(const char *command, const char *mode)
{
    __memprove_check_command(command);
    return open_stream(mode);
}

FILE *fdopen(int descriptor, const char *mode)
{
    memprove_check_initialised(descriptor);
    if (descriptor < 0) {
        errno = EBADF;
        return NULL;
    }
    FILE *stream = open_stream(mode);
    if (stream && !memprove_is_proof()) {
        stream->state.descriptor = descriptor;
        stream->state.is_read_back = __memprove_source_of(descriptor) == FROM_PROGRAM;
    }
    return stream;
}

int __memprove_flush(stream_state *state)
{
    if (state->use_buffer)
        state->use_buffer(state, BUFFER_FLUSHES);
    return state->kind && state->kind->flush(state);
}

/* Returns whether that fails. */
static int shut(stream_state *state)
{
    int fails = __memprove_flush(state);
    if (state->reads.has_read && !IS_KNOWN_TO(state->name.path_length == 0))
        __memprove_note_own_file(state->name);
    if (state->use_buffer)
        state->use_buffer(state, BUFFER_GOES);
    if (state->kind)
        state->kind->close(state);
    return fails;
}

FILE *freopen(const char *path, const char *mode, FILE *stream)
{
    size_t length = path ? __memprove_length(path, SIZE_MAX, NARROW) : 0;
    stream_state *state = __memprove_stream(stream);
    CHECK_STRING(mode);
    shut(state);
    *state = (stream_state){.descriptor = state->descriptor, .is_foreign = state->is_foreign};
    set_mode(state, mode);
    if (FAILS("freopen"))
        return NULL;
    if (path && !memprove_is_proof())
        meet_file(state, path, length, mode);
    return stream;
}

/* A stream in memory has no descriptor, and nothing outside makes its calls fail. */
static int is_in_memory(const stream_state *state)
{
    return state->kind && state->descriptor == -1;
}

void __memprove_forget_contents(stream_state *state)
{
    if (is_in_memory(state))
        memprove_unsupported("a stream in memory is purged, or gets wide characters");
    state->kind = NULL;
    state->is_read_back = 1;
    state->position_kind = POSITION_MOVED;
}

int fclose(FILE *stream)
{
    stream_state *state = __memprove_stream(stream);
    int is_certain = is_in_memory(state), fails = shut(state);
    if (!memprove_is_proof() && !IS_KNOWN_TO(state->descriptor < 0))
        __memprove_note_close(state->descriptor);
    if (stream != &__memprove_standard_input && stream != &__memprove_standard_output &&
        stream != &__memprove_standard_error)
        memprove_free(stream);
    return is_certain ? -fails : STATUS("fclose");
}

int pclose(FILE *stream)
{
    fclose(stream);
    return __memprove_wait_status();
}

int fflush(FILE *stream)
{
    if (!stream) {
        if (__memprove_flush_buffers)
            __memprove_flush_buffers();
        return STATUS("fflush");
    }
    stream_state *state = __memprove_stream(stream);
    int fails = __memprove_flush(state);
    if (is_in_memory(state))
        return -fails;
    int status = STATUS("fflush");
    if (state->is_writable && !memprove_is_proof())
        __memprove_note_failure(state, -status);
    return status;
}

int fcloseall(void)
{
    return fflush(NULL);
}

void __memprove_note_failure(stream_state *state, int fails)
{
    /* The term for all failures that the program ignores would grow without end. */
    enum { MOST_IGNORED = 64 };
    if (IS_KNOWN_TO(state->has_failed))
        state->has_failed = 1;
    else if (IS_KNOWN_TO(!state->has_failed))
        state->has_failed = fails;
    else if (memprove_is_proof() || ++state->ignored_failures < MOST_IGNORED)
        state->has_failed |= fails;
    else
        state->has_failed = (int)memprove_approximate(1);
}

/* Only with feof do the indicators tell a program that a read got all that it asked for. */
static char program_asks_for_end;

void __memprove_initialise_feof(void)
{
    program_asks_for_end = 1;
}

ALSO_NAMED(__memprove_initialise_feof, __memprove_initialise_feof_unlocked);

int __memprove_keeps_indicators(const stream_state *state)
{
    return !memprove_is_proof() || program_asks_for_end || state->kind;
}

int feof(FILE *stream)
{
    stream_state *state = __memprove_stream(stream);
    if (!__memprove_keeps_indicators(state))
        return (int)memprove_guess(1);
    return state->is_foreign ? state->is_at_end | (int)memprove_guess(1) : state->is_at_end;
}

int ferror(FILE *stream)
{
    stream_state *state = __memprove_stream(stream);
    if (state->is_foreign || (state->is_writable && memprove_is_proof()) ||
        !__memprove_keeps_indicators(state))
        return -__memprove_status((int)memprove_guess(1));
    if (state->may_have_failed) {
        int fails = -STATUS("an earlier call on the stream");
        state->has_failed |= fails;
        state->may_have_failed = 0;
    }
    return state->has_failed;
}

void clearerr(FILE *stream)
{
    stream_state *state = __memprove_stream(stream);
    state->is_at_end = state->has_failed = state->may_have_failed = 0;
}

int fileno(FILE *stream)
{
    stream_state *state = __memprove_stream(stream);
    if (is_in_memory(state)) {
        errno = EBADF;
        return -1;
    }
    /* The descriptor is a way to a temporary file's contents that the stream does not see. */
    if (state->kind)
        __memprove_forget_contents(state);
    if (state->descriptor == NO_DESCRIPTOR_YET)
        state->descriptor =
            __memprove_new_descriptor(state->is_read_back ? FROM_PROGRAM : FROM_WORLD);
    return state->descriptor;
}

ALSO_NAMED(fopen, fopen64);
ALSO_NAMED(freopen, freopen64);
ALSO_NAMED(fflush, fflush_unlocked);
ALSO_NAMED(feof, feof_unlocked);
ALSO_NAMED(feof, _IO_feof);
ALSO_NAMED(ferror, ferror_unlocked);
ALSO_NAMED(ferror, _IO_ferror);
ALSO_NAMED(clearerr, clearerr_unlocked);
ALSO_NAMED(fileno, fileno_unlocked);
