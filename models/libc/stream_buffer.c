/* A stream's buffer, and the questions of <stdio_ext.h> about it. A buffer that the program gives
 * to setvbuf stays in use: each read and write touches it, and so does a flush of waiting output,
 * which exit does for every stream. */
#include "stream.h"

enum { FULLY_BUFFERED, LINE_BUFFERED, UNBUFFERED };

static stream_state *first_with_buffer;

static void flush_all(void)
{
    for (stream_state *state = first_with_buffer; state; state = state->next_with_buffer)
        __memprove_flush(state);
}

static void leave_list(stream_state *state)
{
    stream_state **link = &first_with_buffer;
    while (*link && *link != state)
        link = &(*link)->next_with_buffer;
    if (*link)
        *link = state->next_with_buffer;
    state->use_buffer = NULL;
}

/* Output that ends a line has left a line-buffered stream already. */
static void flush_buffer(stream_state *state)
{
    if (!state->holds_output)
        return;
    state->holds_output = 0;
    if (state->flushes_early) {
        if (memprove_input("the last line is complete", 1, 0))
            return;
        memprove_doubt("the stream may have flushed its last line already");
    }
    memprove_check_read(state->buffer, 1);
}

static void use_buffer(stream_state *state, buffer_event event)
{
    if (event == BUFFER_GOES) {
        leave_list(state);
    } else if (event == BUFFER_FLUSHES) {
        flush_buffer(state);
    } else if (state->buffer) {
        memprove_fill_approximate(state->buffer, state->buffer_size, NARROW, 0);
        state->holds_output = event == BUFFER_WRITES;
    }
}

void __memprove_flush_with_all(stream_state *state)
{
    if (state->use_buffer)
        return;
    state->use_buffer = use_buffer;
    state->next_with_buffer = first_with_buffer;
    first_with_buffer = state;
    __memprove_flush_buffers = flush_all;
}

static void adopt_buffer(stream_state *state, char *buffer, size_t size)
{
    memprove_check_write(buffer, size);
    if (state->is_foreign) {
        memprove_fill_approximate(buffer, size, NARROW, 0);
        memprove_escape(buffer);
        return;
    }
    state->buffer = buffer;
    state->buffer_size = size;
    __memprove_flush_with_all(state);
}

int setvbuf(FILE *stream, char *buffer, int mode, size_t size)
{
    stream_state *state = __memprove_stream(stream);
    memprove_check_initialised(mode);
    if (!IN_RANGE(mode, FULLY_BUFFERED, UNBUFFERED))
        return EOF;
    __memprove_flush(state);
    state->flushes_early = mode != FULLY_BUFFERED;
    if (mode == UNBUFFERED)
        state->buffer = NULL;
    if (buffer && size > 0 && mode != UNBUFFERED)
        adopt_buffer(state, buffer, size);
    return STATUS("setvbuf");
}

void setbuffer(FILE *stream, char *buffer, size_t size)
{
    setvbuf(stream, buffer, buffer ? FULLY_BUFFERED : UNBUFFERED, size);
}

void setbuf(FILE *stream, char *buffer)
{
    setbuffer(stream, buffer, BUFSIZ);
}

void setlinebuf(FILE *stream)
{
    setvbuf(stream, NULL, LINE_BUFFERED, 0);
}

void __fpurge(FILE *stream)
{
    stream_state *state = __memprove_stream(stream);
    if (state->kind)
        __memprove_forget_contents(state);
    state->pushed = state->pushed_count = state->holds_output = 0;
    state->stopped_in = NULL;
}

/* BSD's name. */
int fpurge(FILE *stream)
{
    __fpurge(stream);
    return 0;
}

void _flushlbf(void)
{
    __memprove_may_change_errno();
}

#define QUESTION(type, name, answer)                                                               \
    type name(FILE *stream)                                                                        \
    {                                                                                              \
        memprove_check_read(stream, 1);                                                            \
        return (type)(answer);                                                                     \
    }

QUESTION(size_t, __fpending, memprove_guess(31))
QUESTION(size_t, __fbufsize, memprove_guess(31))
QUESTION(int, __flbf, memprove_guess(1) << 9)
QUESTION(int, __freading, memprove_guess(1))
QUESTION(int, __freadable, memprove_guess(1))
QUESTION(int, __fwriting, memprove_guess(12))
QUESTION(int, __fwritable, memprove_guess(1))
/* With one thread, the lock is always free. Further arguments are numbers, and are ignored. */
QUESTION(int, ftrylockfile, 0)
QUESTION(int, __fsetlocking, 1 + memprove_guess(1))
QUESTION(int, fwide, (int)__memprove_approximate_between(0, 2) - 1)

void flockfile(FILE *stream)
{
    memprove_check_read(stream, 1);
}

void funlockfile(FILE *stream)
{
    memprove_check_read(stream, 1);
}
