/* What the models of the C library share. They follow glibc on x86, and include no system
 * header, so that one text serves 32-bit and 64-bit programs.
 *
 * The code is symbolically executed, so a branch on an unknown value costs a path and a loop head
 * costs a join. Hence the `&` and `|` where C would have `&&` and `||`. A function that serves both
 * narrow and wide strings takes the size of a character as `unit`. */
#ifndef MODELS_LIBC_H
#define MODELS_LIBC_H

#include "memprove.h"
#include "variadic.h"

typedef __SIZE_TYPE__ size_t;
typedef __PTRDIFF_TYPE__ ssize_t;
typedef __WCHAR_TYPE__ wchar_t;
typedef __WINT_TYPE__ wint_t;
typedef __builtin_va_list va_list;
typedef struct stream FILE;

#define NULL ((void *)0)
#define SIZE_MAX __SIZE_MAX__
#define LARGEST_OBJECT ((size_t)__PTRDIFF_MAX__)
#define NORETURN __attribute__((noreturn))

enum { EOF = -1, NARROW = 1, WIDE = sizeof(wchar_t), LONG_BITS = 8 * sizeof(long) };
enum { EBADF = 9, ENOMEM = 12, EINVAL = 22, ENOSPC = 28, ERANGE = 34 };

/* For targets other than Linux on x86, src/front/llvm/compile_model.c names the C library. */
#ifdef MEMPROVE_NEWLIB
enum { EOVERFLOW = 139, EILSEQ = 138 };
#else
enum { EOVERFLOW = 75, EILSEQ = 84 };
#endif
#ifdef MEMPROVE_NOT_GLIBC
enum { IS_GLIBC = 0 };
#else
enum { IS_GLIBC = 1 };
#endif
enum { IS_BIG_ENDIAN = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ };
/* The second is Linux's limit on one argument or variable of a new program. */
enum { LAST_ERRNO = 133, LONGEST_ARGUMENT = 131071 };

extern int __memprove_errno;
#define errno __memprove_errno

#define SMALLER(a, b) ((a) < (b) ? (a) : (b))
#define IN_RANGE(c, low, high) ((unsigned)(c) - (low) <= (unsigned)(high) - (low))
#define IS_SPACE(c) (((c) == ' ') | IN_RANGE(c, '\t', '\r'))
#define TO_LOWER(c) ((c) + 32 * IN_RANGE(c, 'A', 'Z'))
#define TO_UPPER(c) ((c) - 32 * IN_RANGE(c, 'a', 'z'))

#define CHARACTER(string, index, unit)                                                             \
    ((unit) == NARROW ? ((const unsigned char *)(string))[index]                                   \
                      : ((const wchar_t *)(string))[index])
#define SET_CHARACTER(string, index, unit, value)                                                  \
    ((unit) == NARROW ? (void)(((char *)(string))[index] = (char)(value))                          \
                      : (void)(((wchar_t *)(string))[index] = (value)))
#define ADVANCED(string, count, unit) ((void *)((const char *)(string) + (count) * (unit)))

/* Another name of a function in the same file. */
#define ALSO_NAMED(function, name)                                                                 \
    extern __typeof__(function) name __attribute__((alias(#function)))
#define IS_KNOWN_TO(condition) memprove_is_known(condition)

/* Whether the outside world makes this call fail. If so, errno is set. */
#define FAILS(name) (memprove_input(name " fails", 1, 0) && __memprove_set_any_errno())
/* 0 or -1, on one path. */
#define STATUS(name) __memprove_status((int)memprove_input(name " fails", 1, 0))
/* An input from low to high. */
#define INPUT_BETWEEN(name, low, high)                                                             \
    __memprove_between((size_t)memprove_input(name, LONG_BITS - 1, 0), low, high)
/* A guess from low to high. */
#define GUESSED_IN(low, high) __memprove_between((size_t)memprove_guess(LONG_BITS - 1), low, high)
#define CHECK_STRING(string) ((void)__memprove_length(string, SIZE_MAX, NARROW))

/* errno.c */
int __memprove_set_any_errno(void);
int __memprove_status(int fails);
/* For a call whose failure the program does not learn. */
void __memprove_may_change_errno(void);

/* environment.c */

/* An input: any string that a new program can be given. */
char *__memprove_any_argument(void);
/* Marks the block for memprove_may_copy, and returns it. */
void *__memprove_as_copy(void *block);
/* Checks the text, and the environment that the command inherits. */
void __memprove_check_command(const char *command);
/* Set if the program uses environ. */
extern void (*__memprove_check_environ)(void);
/* Checks each string up to the NULL that ends the vector. */
void __memprove_check_strings(char *const *vector);
/* What system and pclose return. */
int __memprove_wait_status(void);

/* exit.c: set once a stream has a buffer of the program's. */
extern void (*__memprove_flush_buffers)(void);

/* locale.c: each is 0 or 1. */
extern int __memprove_is_utf8, __memprove_collates, __memprove_is_translated,
    __memprove_has_foreign_dates, __memprove_has_foreign_numbers;

/* multibyte.c: converts `count` characters or bytes to the other width. SIZE_MAX if it fails. */
enum { LONGEST_CHARACTER = 6 };
size_t __memprove_convert_text(void *to, const void *from, size_t count, size_t room, int to_unit);

/* iterate.c */

/* The least index below the limit at which `stops` holds, else the limit. While the answers are
 * constants, this passes no loop head, so a known string gives a known result in a proof too.
 * It may ask about one index twice. */
size_t __memprove_first(size_t limit, int (*stops)(const void *context, size_t index),
                        const void *context);
/* Whether that index follows from constants alone. */
int __memprove_is_known(size_t limit, int (*stops)(const void *context, size_t index),
                        const void *context);
/* As __memprove_first, for a test that has no effects and is safe at each index. In a proof it has
 * no loop. */
size_t __memprove_find(size_t limit, int (*stops)(const void *context, size_t index),
                       const void *context);
/* Calls `step` until it returns 0, the first few hundred times without passing a loop head. */
void __memprove_repeat(int (*step)(void *state), void *state);

/* string.c */

/* The number of characters before the terminator, but at most the limit. */
size_t __memprove_length(const void *string, size_t limit, int unit);
/* How many characters are known to exist and not to be 0. It reports nothing. */
size_t __memprove_known_length(const void *string, size_t limit, int unit);
void __memprove_fill(void *to, int character, size_t count, int unit);
void __memprove_fill_nonzero(void *to, size_t count, int unit);
/* A string of arbitrary characters that belongs to the library. */
char *__memprove_library_string(size_t length);
/* The same two with characters that are stand-ins. */
void __memprove_fill_stand_ins(void *to, size_t count, int unit);
char *__memprove_stand_in_string(size_t length);
/* A terminated copy that belongs to the library. */
char *__memprove_kept_copy(const char *text, size_t length);

/* verifier.c */
size_t __memprove_between(size_t value, size_t low, size_t high);
/* A stand-in for a number from low to high. */
size_t __memprove_approximate_between(size_t low, size_t high);
double __memprove_approximate_double(void);

/* number.c: these parse at most `limit` characters, and put the number they used in *used. */
unsigned long long __memprove_parse_integer(const void *string, size_t limit, int unit, int base,
                                            int bits, int is_signed, size_t *used);
double __memprove_parse_real(const void *string, size_t limit, int unit, size_t *used);

/* interrupted.c */
extern void *const __memprove_watching[];

/* stdio.c */
extern FILE *stdin, *stdout, *stderr;

/* posix/descriptors.c and seen_files.c: what streams and descriptors must know of each other. */

/* Who decides what a read yields. */
typedef enum data_source { FROM_WORLD, FROM_PROGRAM } data_source;

/* Two paths are different files only if their last parts differ, which for unknown paths their last
 * characters must show. Mistaking two files for one only makes an input a stand-in. */
typedef struct file_name {
    size_t path_length; /* 0 without a path */
    size_t hash;        /* of the last part; 0 if that is not known */
    int last_character;
    int is_made_up; /* by the library, so that only a path made from it names the same file */
} file_name;

/* How far reads have come in a file. What lies before that, the program may have seen. */
typedef struct passage {
    long long passed;
    char has_read, is_unmeasured;
    char is_adrift; /* the position is not known */
} passage;

/* It changes whenever another file may have become the program's own. */
extern unsigned __memprove_file_changes;

file_name __memprove_name_of(const char *path, size_t length);
int __memprove_is_same_file(file_name first, file_name second);
data_source __memprove_source_at(file_name name);
/* From now on, what the file holds is no input. */
void __memprove_note_own_file(file_name name);
/* Notes a seek, and tells whether it may lead to bytes that were read. */
int __memprove_goes_back(passage *reads, long long offset, int origin);
data_source __memprove_source_of(int descriptor);
int __memprove_new_descriptor(data_source contents);
void __memprove_note_close(int descriptor);

/* Models allocate through these, as glibc does, so that a program can replace them. */
void *malloc(size_t size);
void *realloc(void *block, size_t size);
void free(void *block);

int strcmp(const char *first, const char *second);

#endif
