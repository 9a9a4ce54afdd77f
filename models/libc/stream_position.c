/* A stream's position. A file from outside has any size, so the first look at its end is an input.
 * Bytes that are read a second time after a step back are not: they are stand-ins. */
#include "stream.h"

void clearerr(FILE *stream);

static long long tell(FILE *stream, int bits)
{
    stream_state *state = __memprove_stream(stream);
    if (state->kind)
        return state->position + (long long)state->pending_length - state->pushed_count;
    long long position = state->position;
    if (memprove_is_proof() || state->position_kind == POSITION_MOVED)
        position = memprove_approximate(bits - 1);
    else if (state->position_kind == POSITION_UNSEEN)
        position = memprove_input("ftell", bits - 1, 0);
    if (!memprove_is_proof()) {
        /* A seek to a stand-in is not compared with what was read. */
        state->reads.is_unmeasured |= (char)(state->position_kind == POSITION_MOVED);
        state->position = position;
        state->position_kind = POSITION_KNOWN;
    }
    return FAILS("ftell") ? -1 : position;
}

static void note_move(stream_state *state, long long offset, int origin)
{
    if (!state->is_read_back)
        state->is_read_back = __memprove_goes_back(&state->reads, offset, origin);
    if (origin == SEEK_SET) {
        state->position = offset;
        state->position_kind = POSITION_KNOWN;
    } else if (origin == SEEK_CUR) {
        state->position += offset;
    } else {
        state->position_kind = state->is_read_back ? POSITION_MOVED : POSITION_UNSEEN;
    }
}

static int seek(FILE *stream, long long offset, int origin)
{
    stream_state *state = __memprove_stream(stream);
    memprove_check_initialised(offset + origin);
    if (origin == SEEK_CUR)
        offset -= state->pushed_count;
    int fails = __memprove_flush(state);
    if (!IN_RANGE(origin, SEEK_SET, SEEK_END) || (origin == SEEK_SET && offset < 0)) {
        errno = EINVAL;
        return -1;
    }
    if (state->kind) {
        if (fails || state->kind->seek(state, offset, origin))
            return -1;
    } else {
        fails = -STATUS("seeking");
        if (!memprove_is_proof())
            note_move(state, offset, origin);
    }
    state->is_at_end &= fails;
    state->pushed = state->pushed_count = 0;
    state->stopped_in = NULL;
    return -fails;
}

#define POSITION_FUNCTIONS(tell_name, seek_name, type)                                             \
    type tell_name(FILE *stream)                                                                   \
    {                                                                                              \
        return (type)tell(stream, 8 * sizeof(type));                                               \
    }                                                                                              \
    int seek_name(FILE *stream, type offset, int origin)                                           \
    {                                                                                              \
        return seek(stream, offset, origin);                                                       \
    }

POSITION_FUNCTIONS(ftell, fseek, long)
POSITION_FUNCTIONS(ftello, fseeko, long)
POSITION_FUNCTIONS(ftello64, fseeko64, long long)

/* An fpos_t is an offset, and the state of a conversion that only wide streams use. */
#define MARK_FUNCTIONS(suffix, type)                                                               \
    int fgetpos##suffix(FILE *stream, type *mark)                                                  \
    {                                                                                              \
        type position = (type)tell(stream, 8 * sizeof(type));                                      \
        if (position < 0)                                                                          \
            return -1;                                                                             \
        *mark = position;                                                                          \
        return 0;                                                                                  \
    }                                                                                              \
    int fsetpos##suffix(FILE *stream, const type *mark)                                            \
    {                                                                                              \
        return seek(stream, *mark, SEEK_SET);                                                      \
    }

MARK_FUNCTIONS(, long)
MARK_FUNCTIONS(64, long long)

void rewind(FILE *stream)
{
    seek(stream, 0, SEEK_SET);
    clearerr(stream);
}
