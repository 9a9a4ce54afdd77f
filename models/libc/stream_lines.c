/* Reading lines. A line from outside may hold any bytes, 0 among them, but its delimiter only at
 * its end. If it has none and did not fill the buffer, the input has ended. */
#include "stream.h"

typedef struct line_request {
    stream_state *state;
    size_t most;
    int delimiter, unit;
    const char *bytes; /* of a stream with contents */
} line_request;

static int ends_line(const void *context, size_t index)
{
    const line_request *line = context;
    return (unsigned char)line->bytes[index] == line->delimiter;
}

static size_t length_in_contents(line_request *line)
{
    size_t count = __memprove_readable(line->state, &line->bytes);
    size_t limit = SMALLER(count, line->most);
    size_t index = __memprove_find(limit, ends_line, line);
    size_t length = index < limit ? index + 1 : limit;
    line->state->position += length;
    if (index >= limit && length < line->most)
        __memprove_note_end_of_contents(line->state);
    return length;
}

/* 0 if there is no line. */
static size_t choose_length(line_request *line)
{
    if (line->state->kind)
        return length_in_contents(line);
    if (line->state->pushed_count == 0 && memprove_input("reading a line fails", 1, 0)) {
        __memprove_note_shortfall(line->state, 1);
        return 0;
    }
    __memprove_note_arrival(line->state);
    if (line->state->is_read_back)
        return __memprove_approximate_between(1, line->most);
    return INPUT_BETWEEN("length of the line", 1, line->most);
}

static void store_line(const line_request *line, void *to, size_t length)
{
    stream_state *state = line->state;
    if (state->kind) {
        memprove_copy(to, line->bytes, length);
        return;
    }
    __memprove_receive(state, to, length, line->unit);
    if (memprove_is_proof()) {
        if (__memprove_keeps_indicators(state))
            state->is_at_end = (int)memprove_approximate(1);
        return;
    }
    if (memprove_is_constant(line->delimiter))
        memprove_limit(to, length - 1, line->unit, line->delimiter + 1, line->delimiter - 1);
    state->is_at_end =
        (CHARACTER(to, length - 1, line->unit) != line->delimiter) & (length < line->most);
}

/* After a read error, the buffer may hold the start of a line, with no terminator. */
static void leave_fragment(const line_request *line, void *to)
{
    if (line->state->kind || line->most < 2 || !memprove_input("a line breaks off", 1, 0))
        return;
    memprove_assume(!line->state->is_at_end);
    memprove_doubt("it needs a read error in the middle of a line");
    memprove_fill_approximate(to, __memprove_approximate_between(1, line->most - 1) * line->unit,
                              NARROW, 0);
}

static void *read_line(void *to, int size, int unit, FILE *stream)
{
    if (size <= 0)
        return NULL;
    line_request line = {__memprove_begin_reading(stream), size - 1, '\n', unit, NULL};
    if (unit == WIDE && line.state->kind)
        memprove_unsupported("a wide line is read from a stream with contents");
    size_t length = 0;
    if (size > 1) {
        if ((length = choose_length(&line)) == 0) {
            leave_fragment(&line, to);
            return NULL;
        }
        store_line(&line, to, length);
    }
    SET_CHARACTER(to, length, unit, 0);
    return to;
}

char *fgets(char *to, int size, FILE *stream)
{
    return read_line(to, size, NARROW, stream);
}

wchar_t *fgetws(wchar_t *to, int size, FILE *stream)
{
    return read_line(to, size, WIDE, stream);
}

/* The newline is stored like any line's, since the terminator takes its place. */
char *gets(char *to)
{
    line_request line = {__memprove_begin_reading(stdin), LARGEST_OBJECT, '\n', NARROW, NULL};
    size_t length = choose_length(&line);
    if (length == 0)
        return NULL;
    store_line(&line, to, length);
    to[to[length - 1] == '\n' ? length - 1 : length] = 0;
    return to;
}

/* glibc at least doubles the buffer, as often as the pieces of the line ask for it. */
static int make_room(char **text, size_t *capacity, size_t length)
{
    if (length < *capacity)
        return 1;
    size_t larger = INPUT_BETWEEN("new capacity", length + 1, 2 * length);
    if (!memprove_is_proof())
        memprove_assume(larger >= 2 * *capacity);
    char *moved = realloc(*text, larger);
    if (!moved)
        return 0;
    *text = moved;
    *capacity = larger;
    return 1;
}

/* A proof would take the terminator of an earlier, longer line for this one's. */
static void forget_earlier_lines(char *text, size_t capacity)
{
    if (memprove_is_proof() && memprove_inspect(text, MEMPROVE_KIND) & MEMPROVE_IS_FREEABLE &&
        IS_KNOWN_TO(memprove_inspect(text, MEMPROVE_SIZE) == capacity))
        memprove_copy(text, memprove_allocate(capacity, 1, MEMPROVE_NOT_FREEABLE), capacity);
}

/* glibc allocates the first buffer before it reads, so even a failed call leaves one to free. */
static ssize_t read_delimited(char **text, size_t *capacity, int delimiter, FILE *stream)
{
    enum { FIRST_CAPACITY = 120 };
    memprove_check_initialised(delimiter);
    line_request line = {__memprove_begin_reading(stream), LARGEST_OBJECT / 2,
                         (unsigned char)delimiter, NARROW, NULL};
    if (!text || !capacity) {
        errno = EINVAL;
        return -1;
    }
    if (!*text || *capacity == 0) {
        *capacity = FIRST_CAPACITY;
        if (!(*text = malloc(FIRST_CAPACITY)))
            return -1;
    }
    size_t length = choose_length(&line);
    if (length == 0 || !make_room(text, capacity, length))
        return -1;
    forget_earlier_lines(*text, *capacity);
    store_line(&line, *text, length);
    (*text)[length] = 0;
    return (ssize_t)length;
}

ssize_t getdelim(char **text, size_t *capacity, int delimiter, FILE *stream)
{
    return read_delimited(text, capacity, delimiter, stream);
}

ssize_t getline(char **text, size_t *capacity, FILE *stream)
{
    return read_delimited(text, capacity, '\n', stream);
}

ALSO_NAMED(fgets, fgets_unlocked);
ALSO_NAMED(fgetws, fgetws_unlocked);
ALSO_NAMED(getdelim, __getdelim);
