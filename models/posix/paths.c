/* Calls that name files: changing them, following links, making temporary ones. The file system is
 * not modelled, so each call checks its strings and may fail. */
#include "posix.h"

/* The kernel takes no path that is too long, and an empty one only beside a descriptor. */
static void accept_path(size_t length, size_t least)
{
    memprove_assume(length >= least);
    memprove_assume(length <= LONGEST_PATH);
}

static int outcome_on(const char *path, size_t least, int fails)
{
    size_t length = __memprove_length(path, SIZE_MAX, NARROW);
    if (!(IS_KNOWN_TO(length >= least) && IS_KNOWN_TO(length <= LONGEST_PATH)) && !fails)
        accept_path(length, least);
    return __memprove_outcome(fails);
}

#define ON_PATH_WITH(name, parameters, numbers, least)                                             \
    int name parameters                                                                            \
    {                                                                                              \
        memprove_check_initialised(numbers);                                                       \
        return outcome_on(path, least, (int)memprove_input(#name " fails", 1, 0));                 \
    }
#define ON_PATH(name) ON_PATH_WITH(name, (const char *path), 0, 1)
#define ON_PATH_AND_NUMBER(name) ON_PATH_WITH(name, (const char *path, int number), number, 1)
#define ON_PATH_AT(name)                                                                           \
    ON_PATH_WITH(name, (int directory, const char *path, int number), directory | number, 0)
#define ON_TWO_PATHS(name, keeps_first, parameters)                                                \
    int name parameters                                                                            \
    {                                                                                              \
        CHECK_STRING(first);                                                                       \
        __memprove_note_alias(first, second, keeps_first);                                         \
        return outcome_on(second, 1, (int)memprove_input(#name " fails", 1, 0));                   \
    }

ON_PATH(chdir)
ON_PATH(chroot)
ON_PATH(remove)
ON_PATH(rmdir)
ON_PATH(shm_unlink)
ON_PATH(umount)
ON_PATH(unlink)
ON_PATH_AND_NUMBER(access)
ON_PATH_AND_NUMBER(chmod)
ON_PATH_AND_NUMBER(chown)
ON_PATH_AND_NUMBER(eaccess)
ON_PATH_AND_NUMBER(euidaccess)
ON_PATH_AND_NUMBER(lchmod)
ON_PATH_AND_NUMBER(lchown)
ON_PATH_AND_NUMBER(mkdir)
ON_PATH_AND_NUMBER(mkfifo)
ON_PATH_AND_NUMBER(mknod)
ON_PATH_AND_NUMBER(truncate)
ON_PATH_AND_NUMBER(truncate64)
ON_PATH_AND_NUMBER(umount2)
ON_PATH_AT(faccessat)
ON_PATH_AT(fchmodat)
ON_PATH_AT(fchownat)
ON_PATH_AT(mkdirat)
ON_PATH_AT(mkfifoat)
ON_PATH_AT(mknodat)
ON_PATH_AT(unlinkat)

/* clang-format off */
ON_TWO_PATHS(link, 1, (const char *first, const char *second))
ON_TWO_PATHS(rename, 0, (const char *first, const char *second))
ON_TWO_PATHS(symlink, 1, (const char *first, const char *second))
ON_TWO_PATHS(symlinkat, 1, (const char *first, int at NOT_USED, const char *second))
ON_TWO_PATHS(linkat, 1, (int from NOT_USED, const char *first, int to NOT_USED,
                         const char *second))
ON_TWO_PATHS(renameat, 0, (int from NOT_USED, const char *first, int to NOT_USED,
                         const char *second))
/* clang-format on */
ALSO_NAMED(renameat, renameat2);

int __xmknod(int version NOT_USED, const char *path, int mode, const long long *device)
{
    memprove_check_initialised(*device);
    return mknod(path, mode);
}

int __xmknodat(int version, int directory NOT_USED, const char *path, int mode,
               const long long *device)
{
    return __xmknod(version, path, mode, device);
}

static int set_times(const void *times, size_t size)
{
    if (times)
        memprove_check_read(times, size);
    return OUTCOME("setting the times");
}

int utime(const char *path, const long *times)
{
    CHECK_STRING(path);
    return set_times(times, 2 * sizeof *times);
}

int utimes(const char *path, const moment *times)
{
    CHECK_STRING(path);
    return set_times(times, 2 * sizeof *times);
}

int futimens(int descriptor, const moment *times)
{
    memprove_check_initialised(descriptor);
    return set_times(times, 2 * sizeof *times);
}

int utimensat(int directory, const char *path, const moment *times)
{
    if (path)
        CHECK_STRING(path);
    return futimens(directory, times);
}

ALSO_NAMED(utimes, lutimes);
ALSO_NAMED(futimens, futimes);
ALSO_NAMED(utimensat, futimesat);

/* It writes no terminator. */
static ssize_t read_link(const char *path, char *to, size_t size)
{
    CHECK_STRING(path);
    if ((int)size <= 0)
        return __memprove_refuse(EINVAL);
    if (FAILS("readlink"))
        return -1;
    size_t length = INPUT_BETWEEN("length of the path", 1, size);
    memprove_assume(length <= LONGEST_PATH);
    memprove_fill_nonzero(to, length, NARROW);
    return (ssize_t)length;
}

ssize_t readlinkat(int directory, const char *path, char *to, size_t size)
{
    memprove_check_initialised(directory);
    return read_link(path, to, size);
}

ssize_t readlink(const char *path, char *to, size_t size)
{
    size_t length = __memprove_length(path, SIZE_MAX, NARROW);
    ssize_t count = read_link(path, to, size);
    if (count >= 0)
        accept_path(length, 1);
    return count;
}

ALSO_NAMED(readlinkat, __readlinkat_chk);

/* An absolute path, in the buffer or else in a new block of `size` bytes or just enough. */
static char *any_path(char *to, size_t size)
{
    size_t length = INPUT_BETWEEN("length of the path", 1, size ? size - 1 : LARGEST_OBJECT - 1);
    if (!to && !(to = malloc(size ? size : length + 1)))
        return NULL;
    to[0] = '/';
    __memprove_put_any_text(to + 1, length - 1);
    return to;
}

static char *working_directory(char *to, size_t size)
{
    if ((to && size == 0) || size == 1) {
        errno = size ? ERANGE : EINVAL;
        return NULL;
    }
    return FAILS("getcwd") ? NULL : any_path(to, size);
}

ALSO_NAMED(working_directory, getcwd);

char *get_current_dir_name(void)
{
    return working_directory(NULL, 0);
}

char *getwd(char *to)
{
    return working_directory(to, LONGEST_PATH + 1);
}

/* A call that fails may leave the part of the path that it has resolved. */
static char *resolve(const char *path, char *to)
{
    if (__memprove_length(path, SIZE_MAX, NARROW) == 0) {
        errno = NO_SUCH_FILE;
        return NULL;
    }
    if (!FAILS("realpath"))
        return any_path(to, to ? LONGEST_PATH + 1 : 0);
    if (to && memprove_input("realpath gets some way", 1, 0))
        any_path(to, LONGEST_PATH + 1);
    return NULL;
}

ALSO_NAMED(resolve, realpath);

char *canonicalize_file_name(const char *path)
{
    return resolve(path, NULL);
}

/* Replaces the six X before the suffix, and returns the length of the name, or else 0. */
static size_t complete_name(char *pattern, int suffix)
{
    size_t length = __memprove_length(pattern, SIZE_MAX, NARROW);
    if (suffix >= 0 && length >= 6 + (size_t)suffix) {
        char *x = pattern + length - suffix - 6;
        if ((x[0] == 'X') & (x[1] == 'X') & (x[2] == 'X') & (x[3] == 'X') & (x[4] == 'X') &
            (x[5] == 'X')) {
            memprove_fill_approximate(x, 6, NARROW, 1);
            return length;
        }
    }
    errno = EINVAL;
    return 0;
}

static int make_temporary(char *pattern, int suffix)
{
    size_t length = complete_name(pattern, suffix);
    if (!length || FAILS("mkstemp"))
        return -1;
    file_name name = __memprove_name_of(pattern, length);
    name.is_made_up = 1;
    return __memprove_open_path(name, FROM_PROGRAM);
}

int mkstemp(char *pattern)
{
    return make_temporary(pattern, 0);
}

ALSO_NAMED(mkstemp, mkstemp64);
ALSO_NAMED(mkstemp, mkostemp);
ALSO_NAMED(mkstemp, mkostemp64);
ALSO_NAMED(make_temporary, mkstemps);
ALSO_NAMED(make_temporary, mkstemps64);
ALSO_NAMED(make_temporary, mkostemps);
ALSO_NAMED(make_temporary, mkostemps64);

char *mkdtemp(char *pattern)
{
    return !complete_name(pattern, 0) || FAILS("mkdtemp") ? NULL : pattern;
}

char *mktemp(char *pattern)
{
    if (!complete_name(pattern, 0) || FAILS("mktemp"))
        pattern[0] = 0;
    return pattern;
}
