/* What the models of POSIX share. They follow Linux and glibc on x86. A system call may fail with
 * any errno, since file systems and filters choose their own; one that succeeds leaves errno alone.
 *
 * A model does not branch on a guess, since little is confirmed after that. It branches on an
 * input, or DOUBTFULLY.
 *
 * A model may leave out trailing parameters that it does not use. Models reach each other through
 * the __memprove_ names below, because a program may define its own `link` or `dup`. */
#ifndef MODELS_POSIX_H
#define MODELS_POSIX_H

#include "libc/libc.h"
#include "numbers.h"

#define NOT_USED __attribute__((unused))

/* 0, or -1 with errno set, on one path. */
#define OUTCOME(name) __memprove_outcome((int)memprove_input(name " fails", 1, 0))
/* An error number, for the functions that return one. */
#define ANY_ERROR ((int)GUESSED_IN(1, LAST_ERRNO))
/* A branch that proofs must cover and findings may not take. The other branch stays confirmable. */
#define DOUBTFULLY(reason) (memprove_guess(1) && (memprove_doubt(reason), 1))

/* Calls that take only numbers. Each number must be initialised. */
#define ON_NUMBERS(name, parameters, sum)                                                          \
    int name parameters                                                                            \
    {                                                                                              \
        memprove_check_initialised(sum);                                                           \
        return OUTCOME(#name);                                                                     \
    }

/* On x86 without 64-bit times, as on x86-64, both struct timespec and struct timeval. */
typedef struct moment {
    long seconds, part;
} moment;

typedef struct calendar {
    int second, minute, hour, day, month, year, weekday, day_of_year, is_summer;
    long offset;
    const char *zone;
} calendar;

/* results.c */
int __memprove_outcome(int fails);
/* Sets errno, and returns -1. */
int __memprove_refuse(int error);
/* Fills a struct of longs with guesses. */
void __memprove_guess_longs(void *to, size_t count);
/* Each writes `length` characters and a terminator: as an input, or as a stand-in. */
char *__memprove_put_any_text(char *to, size_t length);
char *__memprove_put_some_text(char *to, size_t length);
/* Whether the string's length and all its characters are constants. */
int __memprove_is_known_text(const char *text);

/* descriptors.c, beside what libc.h declares */
int __memprove_open_path(file_name name, data_source contents);
int __memprove_copy_descriptor(int descriptor, int least);
void __memprove_note_write(int descriptor);
void __memprove_note_read(int descriptor, size_t count);
void __memprove_note_seek(int descriptor, long long offset, int origin);
/* The second path leads to the first one's file, from now on. */
void __memprove_note_alias(const char *first, const char *second, int keeps_first);

/* transfer.c */
typedef struct io_part {
    void *start;
    size_t size;
} io_part;

ssize_t __memprove_read(int descriptor, void *to, size_t size);
ssize_t __memprove_write(int descriptor, const void *from, size_t size);
ssize_t __memprove_read_parts(int descriptor, const io_part *parts, int count);
ssize_t __memprove_write_parts(int descriptor, const io_part *parts, int count);

/* status.c: fills a struct stat, or a struct stat64. A type of 0 stands for any but a link. */
enum { LARGEST_STATUS = 144 };
void __memprove_describe_file(void *status, int is_large, unsigned type, data_source contents);

/* clocks.c: whether this is what the calendar clock showed first, an input. */
int __memprove_is_first_reading(long seconds);

/* calendar.c */
void __memprove_approximate_date(calendar *date);

/* bracket.c: a set of characters such as [a-z_], in a known pattern. */
typedef struct bracket {
    const char *at; /* after the [, and in the end after the ] */
    int character, is_shell_pattern, ignores_case;
    int is_member, is_understood; /* the results */
} bracket;

void __memprove_read_bracket(bracket *set);

/* mapping.c sets this, and process.c defines it: whether a child could write our memory. */
extern char __memprove_shares_memory;

/* identity.c */
void __memprove_become_child(void);

#endif
