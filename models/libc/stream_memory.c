/* Streams that have contents: tmpfile, fmemopen and open_memstream. The contents are `length` bytes
 * of a block, so what is read back is what was written. */
#include "stream.h"

/* Larger than any text, and free of cost, since its zeros are one span. */
static char *endless_block(void)
{
    return memprove_allocate(ENDLESS_SIZE, 1, MEMPROVE_ZEROED | MEMPROVE_NOT_FREEABLE);
}

static size_t rest_of_contents(stream_state *state)
{
    size_t position = (size_t)state->position;
    return state->is_readable && position < state->length ? state->length - position : 0;
}

static void write_in_place(stream_state *state, const void *from, size_t size)
{
    memprove_copy(state->bytes + state->position, from, size);
    state->position += size;
    if ((size_t)state->position > state->length && size > 0)
        state->length = (size_t)state->position;
}

static int seek_up_to(stream_state *state, long long offset, int origin, size_t last)
{
    long long base = origin == SEEK_SET   ? 0
                     : origin == SEEK_CUR ? state->position
                                          : (long long)state->length;
    if (offset < -base || offset > (long long)last - base) {
        errno = EINVAL;
        return 1;
    }
    state->position = base + offset;
    return 0;
}

static int flush_nothing(stream_state *state)
{
    (void)state;
    return 0;
}

static void close_nothing(stream_state *state)
{
    (void)state;
}

/* Temporary files. The disk may fail, and then a read gets only a part of what is there. */

static size_t read_temporary(stream_state *state)
{
    size_t count = rest_of_contents(state);
    if (count == 0 || !memprove_input("reading fails", 1, 0))
        return count;
    if (count == 1 || memprove_input("nothing is read", 1, 0))
        return 0;
    memprove_doubt("it needs a temporary file that breaks off in the middle");
    return __memprove_approximate_between(1, count - 1);
}

static size_t write_temporary(stream_state *state, const void *from, size_t size)
{
    memprove_note_assumption("a write that fails leaves no gap in a temporary file");
    memprove_assume(size <= ENDLESS_SIZE - (size_t)state->position);
    write_in_place(state, from, size);
    size_t count = size - INPUT_BETWEEN("bytes not written", 0, size);
    __memprove_status(count < size);
    return count;
}

static int seek_temporary(stream_state *state, long long offset, int origin)
{
    if (FAILS("seeking"))
        return 1;
    return seek_up_to(state, offset, origin, ENDLESS_SIZE);
}

/* A proof takes it for any file, which covers this one and needs no invariant about its bytes. */
FILE *tmpfile(void)
{
    static const stream_kind temporary = {read_temporary, write_temporary, flush_nothing,
                                          seek_temporary, close_nothing};
    if (FAILS("opening a stream"))
        return NULL;
    FILE *stream = __memprove_new_stream();
    stream->state.is_writable = 1;
    if (!memprove_is_proof()) {
        stream->state.kind = &temporary;
        stream->state.bytes = endless_block();
        stream->state.is_readable = 1;
    }
    return stream;
}

ALSO_NAMED(tmpfile, tmpfile64);

/* fmemopen. Output waits in `pending`, and reaches the program's buffer only with a flush. */

static void terminate_fixed(stream_state *state)
{
    if (state->length < state->capacity)
        state->bytes[state->length] = 0;
    else if (!state->appends)
        state->bytes[state->capacity - 1] = 0;
}

static int flush_fixed(stream_state *state)
{
    size_t size = state->pending_length, old_length = state->length;
    if (size == 0)
        return 0;
    state->pending_length = 0;
    if (state->appends)
        state->position = (long long)old_length;
    int needs_terminator = state->pending[size - 1] != 0;
    size_t room = state->capacity - (size_t)state->position;
    size_t count = size <= room ? size : room > (size_t)needs_terminator ? room : 0;
    write_in_place(state, state->pending, count);
    if (state->length > old_length && needs_terminator)
        terminate_fixed(state);
    if (count == size)
        return 0;
    errno = ENOSPC;
    return state->has_failed = 1;
}

static size_t write_fixed(stream_state *state, const void *from, size_t size)
{
    if (!state->is_writable) {
        errno = EBADF;
        return 0;
    }
    memprove_assume(size <= ENDLESS_SIZE - BUFSIZ);
    memprove_copy(state->pending + state->pending_length, from, size);
    state->pending_length += size;
    if ((state->flushes_early || state->pending_length >= BUFSIZ) && flush_fixed(state))
        return size == 0 ? 0 : __memprove_approximate_between(0, size - 1);
    return size;
}

/* The library reads ahead, so the whole size must be there. */
static size_t read_fixed(stream_state *state)
{
    flush_fixed(state);
    size_t count = rest_of_contents(state);
    memprove_check_read(state->bytes + state->position, count);
    return count;
}

static int seek_fixed(stream_state *state, long long offset, int origin)
{
    return seek_up_to(state, offset, origin, state->capacity);
}

static stream_state *open_in_memory(FILE **stream, const stream_kind *kind)
{
    if (memprove_allocation_fails()) {
        errno = ENOMEM;
        return NULL;
    }
    stream_state *state = &(*stream = __memprove_new_stream())->state;
    state->kind = kind;
    state->descriptor = -1;
    return state;
}

FILE *fmemopen(char *buffer, size_t size, const char *mode)
{
    static const stream_kind fixed = {read_fixed, write_fixed, flush_fixed, seek_fixed,
                                      close_nothing};
    int updates = __memprove_mode_updates(mode);
    if (*mode != 'r' && *mode != 'w' && *mode != 'a') {
        errno = EINVAL;
        return NULL;
    }
    FILE *stream;
    stream_state *state = open_in_memory(&stream, &fixed);
    if (!state)
        return NULL;
    state->bytes = buffer ? buffer : memprove_allocate(size + 1, 1, MEMPROVE_NOT_FREEABLE);
    if (!buffer || (*mode == 'w' && mode[1] == '+'))
        state->bytes[0] = 0;
    state->capacity = size;
    state->is_readable = *mode == 'r' || updates;
    state->is_writable = *mode != 'r' || updates;
    state->appends = *mode == 'a';
    if (state->is_writable) {
        state->pending = endless_block();
        __memprove_flush_with_all(state);
    }
    if (state->appends)
        state->position = (long long)__memprove_length(state->bytes, size, NARROW);
    state->length = *mode == 'r' ? size : (size_t)state->position;
    return stream;
}

/* open_memstream. The block is the program's to free, and moves when it grows or is closed. */

static int reserve(stream_state *state, size_t needed)
{
    if (needed < state->capacity)
        return 1;
    size_t capacity = 2 * needed + 100;
    char *moved = needed <= ENDLESS_SIZE ? realloc(state->bytes, capacity) : NULL;
    if (!moved)
        return 0;
    memprove_fill(moved + state->capacity, 0, capacity - state->capacity, NARROW);
    state->bytes = moved;
    state->capacity = capacity;
    return 1;
}

static size_t write_growing(stream_state *state, const void *from, size_t size)
{
    if (!reserve(state, (size_t)state->position + size))
        return 0;
    write_in_place(state, from, size);
    return size;
}

static int flush_growing(stream_state *state)
{
    *state->published = state->bytes;
    *state->published_length = (size_t)state->position;
    return 0;
}

static int seek_growing(stream_state *state, long long offset, int origin)
{
    long long before = state->position;
    if (seek_up_to(state, offset, origin, ENDLESS_SIZE))
        return 1;
    if (reserve(state, (size_t)state->position))
        return 0;
    state->position = before;
    return 1;
}

/* Shrinking a block does not fail. */
static void close_growing(stream_state *state)
{
    size_t length = (size_t)state->position;
    char *text = realloc(state->bytes, length + 1);
    memprove_assume(text != NULL);
    text[length] = 0;
    *state->published = text;
}

/* A proof keeps only the length. Each write takes the block away, and each flush makes a new one
 * with any bytes, which needs no invariant about a capacity. */

static size_t write_roughly(stream_state *state, const void *from, size_t size)
{
    (void)from;
    free(state->bytes);
    state->bytes = NULL;
    size_t count = __memprove_approximate_between(0, size);
    memprove_assume(count <= ENDLESS_SIZE - (size_t)state->position);
    state->position += count;
    return count;
}

static int flush_roughly(stream_state *state)
{
    memprove_assume((size_t)state->position <= ENDLESS_SIZE);
    if (!state->bytes) {
        state->bytes = malloc((size_t)state->position + 1);
        memprove_assume(state->bytes != NULL);
        memprove_fill_arbitrary(state->bytes, (size_t)state->position);
        state->bytes[state->position] = 0;
    }
    *state->published = state->bytes;
    *state->published_length = (size_t)state->position;
    return 0;
}

static int seek_roughly(stream_state *state, long long offset, int origin)
{
    (void)state, (void)offset, (void)origin;
    memprove_unsupported("the stream from open_memstream is moved by a seek");
}

/* Closing moves the block, even after a flush. */
static void close_roughly(stream_state *state)
{
    free(state->bytes);
    state->bytes = NULL;
    flush_roughly(state);
}

FILE *open_memstream(char **text, size_t *length)
{
    static const stream_kind growing = {rest_of_contents, write_growing, flush_growing,
                                        seek_growing, close_growing};
    static const stream_kind rough = {rest_of_contents, write_roughly, flush_roughly, seek_roughly,
                                      close_roughly};
    FILE *stream;
    stream_state *state = open_in_memory(&stream, memprove_is_proof() ? &rough : &growing);
    if (!state)
        return NULL;
    if (!memprove_is_proof()) {
        state->bytes = malloc(BUFSIZ);
        memprove_assume(state->bytes != NULL);
        memprove_fill(state->bytes, 0, BUFSIZ, NARROW);
        state->capacity = BUFSIZ;
    }
    state->is_writable = 1;
    state->published = text;
    state->published_length = length;
    return stream;
}
