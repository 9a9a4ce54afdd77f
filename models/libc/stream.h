/* What the models of streams share. A stream is a block, so that using it after fclose is found.
 *
 * An ordinary stream has no contents: each read is a new input, and may fail. What it remembers is
 * only what the library itself would: its two indicators, pushed-back bytes, and what scanf saw
 * when it looked ahead. Some of that serves only to keep findings real, and a proof does without
 * it, since a member that changes costs a round of each loop. A stream in memory, or a temporary
 * file, does have contents, and a `stream_kind` that works on them. */
#ifndef MODELS_STREAM_H
#define MODELS_STREAM_H

#include "libc.h"

enum { BUFSIZ = 8192, SEEK_SET = 0, SEEK_CUR = 1, SEEK_END = 2, NO_DESCRIPTOR_YET = -2 };

#define ENDLESS_SIZE (LARGEST_OBJECT / 4)

typedef struct stream_state stream_state;

typedef struct stream_kind {
    /* How many bytes, from `position` on, the next read may take. */
    size_t (*readable)(stream_state *);
    /* The number of bytes that it took. */
    size_t (*write)(stream_state *, const void *from, size_t size);
    /* These return whether they fail. */
    int (*flush)(stream_state *);
    int (*seek)(stream_state *, long long offset, int origin);
    void (*close)(stream_state *);
} stream_kind;

typedef enum buffer_event { BUFFER_READS, BUFFER_WRITES, BUFFER_FLUSHES, BUFFER_GOES } buffer_event;

/* What ftell returns: any number, the member `position`, or a stand-in. */
typedef enum position_kind { POSITION_UNSEEN, POSITION_KNOWN, POSITION_MOVED } position_kind;

enum { MOST_RANGES = 48 };

typedef struct character_set {
    int is_negated, count;
    struct {
        unsigned low, high;
    } ranges[MOST_RANGES];
} character_set;

struct stream_state {
    int is_at_end, has_failed, ignored_failures;
    int may_have_failed; /* in a call that left it open, so ferror decides */
    int descriptor, is_writable;
    int is_foreign;   /* no model opened it, so its past is not known */
    int is_read_back; /* the program has written or seen these bytes, so they are no inputs */
    passage reads;
    file_name name;
    unsigned file_changes; /* when `name` was last looked up */
    /* If set, the indicators do not yet reflect the last getc, which gave these two. */
    void (*settle)(stream_state *);
    int last_character, last_errno;
    position_kind position_kind;
    long long position;
    unsigned long long pushed; /* the next byte is the lowest */
    int pushed_count;
    /* Where `has_stopped` holds, the next byte ended a run of characters from this set. */
    const character_set *stopped_in;
    int has_stopped;

    /* stream_buffer.c */
    void (*use_buffer)(stream_state *, buffer_event);
    char *buffer;
    size_t buffer_size;
    int holds_output, flushes_early;
    stream_state *next_with_buffer;

    /* stream_memory.c */
    const stream_kind *kind;
    char *bytes, *pending, **published;
    size_t length, capacity, pending_length, *published_length;
    int is_readable, appends;
};

/* It starts like glibc's, and is zeroed so that inline getc and putc call __uflow and __overflow.
 */
struct stream {
    unsigned magic;
    char glibc[LONG_BITS == 64 ? 212 : 144];
    stream_state state;
};

/* stdio.c */

/* Checks that the stream is open. */
stream_state *__memprove_stream(FILE *stream);
/* A proof leaves the indicators open, unless the program could learn from them. */
int __memprove_keeps_indicators(const stream_state *state);
FILE *__memprove_new_stream(void);
/* Whether a mode of fopen may ask for reading and writing at once. */
int __memprove_mode_updates(const char *mode);
/* Returns whether that fails. */
int __memprove_flush(stream_state *state);
/* A temporary file goes on as one whose bytes are stand-ins. A stream in memory cannot. */
void __memprove_forget_contents(stream_state *state);
/* Sets the error indicator if `fails` is 1. */
void __memprove_note_failure(stream_state *state, int fails);

/* stream_input.c */

/* For a read that does not say how far it goes. */
stream_state *__memprove_begin_reading(FILE *stream);
/* Whether the stream is known to have neither indicator set. */
int __memprove_is_calm(const stream_state *state);
/* Sets an indicator if a read from outside got less than it asked for. */
void __memprove_note_shortfall(stream_state *state, int is_short);
/* This read has got something, so the stream was not at its end. */
void __memprove_note_arrival(stream_state *state);
/* Takes the byte that was pushed back last. There must be one. */
int __memprove_pop_pushed(stream_state *state);
/* Stores count > 0 characters from outside. */
void __memprove_receive(stream_state *state, void *to, size_t count, int unit);
/* The contents that the next read may take, of a stream that has some. */
size_t __memprove_readable(stream_state *state, const char **bytes);
void __memprove_note_end_of_contents(stream_state *state);

/* stream_output.c */

/* Text of unknown length goes to a stream without contents, and the caller learns no outcome. */
void __memprove_note_output(stream_state *state);
/* A stream for wide output, which no contents record. */
stream_state *__memprove_wide_stream(FILE *stream);
/* To a stream with contents. Returns how many bytes it took. */
size_t __memprove_write_contents(stream_state *state, const void *from, size_t size);

/* stream_buffer.c: from now on, fflush(NULL) and exit flush this stream. */
void __memprove_flush_with_all(stream_state *state);

/* character_set.c */

void __memprove_add_range(character_set *set, unsigned low, unsigned high);
int __memprove_is_member(const character_set *set, unsigned character);
/* The characters that a fill has just written all lie in the set. */
void __memprove_limit_to_set(void *start, size_t count, int unit, const character_set *set);

#endif
