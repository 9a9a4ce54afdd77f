/* File descriptors, paths and directories. Every call may fail, and what is read is arbitrary. */
#include "libc/libc.h"

enum { PATH_MAX = 4096, TERMIOS_SIZE = 60 };

/* A descriptor, a count or a position, or -1. */
#define RESULT_UP_TO(name, most) ((ssize_t)INPUT_BETWEEN(name " + 1", 0, (size_t)(most) + 1) - 1)

static int any_descriptor(void)
{
    __memprove_set_any_errno();
    return (int)RESULT_UP_TO("descriptor", __INT_MAX__ - 1);
}

#define OPENS(name)                                                                                \
    int name(const char *path, int flags, ...)                                                     \
    {                                                                                              \
        CHECK_STRING(path);                                                                        \
        memprove_check_initialised(flags);                                                         \
        return any_descriptor();                                                                   \
    }

OPENS(open)
OPENS(open64)
OPENS(__open_2)
OPENS(creat)

int mkstemp(char *pattern)
{
    size_t length = __memprove_length(pattern, SIZE_MAX, NARROW);
    if (length < 6) {
        errno = EINVAL;
        return -1;
    }
    memprove_fill_nonzero(pattern + length - 6, 6, NARROW);
    return any_descriptor();
}

int dup(int descriptor)
{
    memprove_check_initialised(descriptor);
    return any_descriptor();
}

int dup2(int descriptor, int copy)
{
    memprove_check_initialised(descriptor);
    return copy | STATUS("dup2");
}

int pipe(int *descriptors)
{
    if (FAILS("pipe"))
        return -1;
    descriptors[0] = (int)memprove_input("descriptor", 31, 0);
    descriptors[1] = (int)memprove_input("descriptor", 31, 0);
    return 0;
}

#define ON_DESCRIPTOR(name)                                                                        \
    int name(int descriptor)                                                                       \
    {                                                                                              \
        memprove_check_initialised(descriptor);                                                    \
        return STATUS(#name);                                                                      \
    }

ON_DESCRIPTOR(close)
ON_DESCRIPTOR(fsync)
ON_DESCRIPTOR(fchmod)
ON_DESCRIPTOR(ftruncate)

int isatty(int descriptor)
{
    memprove_check_initialised(descriptor);
    return 1 + STATUS("isatty");
}

long lseek(int descriptor, long offset, int origin)
{
    memprove_check_initialised(descriptor + offset + origin);
    __memprove_set_any_errno();
    return RESULT_UP_TO("position", LARGEST_OBJECT - 1);
}

ssize_t read(int descriptor, void *to, size_t size)
{
    memprove_check_initialised(descriptor);
    if (FAILS("reading"))
        return -1;
    size_t count = INPUT_BETWEEN("bytes read", 0, size);
    memprove_fill_arbitrary(to, count);
    return (ssize_t)count;
}

ssize_t write(int descriptor, const void *from, size_t size)
{
    memprove_check_initialised(descriptor);
    memprove_check_read(from, size);
    __memprove_set_any_errno();
    return RESULT_UP_TO("bytes written", size);
}

ssize_t pread(int descriptor, void *to, size_t size, long offset)
{
    memprove_check_initialised(offset);
    return read(descriptor, to, size);
}

ssize_t pwrite(int descriptor, const void *from, size_t size, long offset)
{
    memprove_check_initialised(offset);
    return write(descriptor, from, size);
}

ssize_t getrandom(void *to, size_t size, unsigned flags)
{
    return read((int)flags, to, size);
}

/* These check their path, and ignore any further arguments, which are numbers. */
#define ON_PATH(name)                                                                              \
    int name(const char *path)                                                                     \
    {                                                                                              \
        CHECK_STRING(path);                                                                        \
        return STATUS(#name);                                                                      \
    }

ON_PATH(access)
ON_PATH(chdir)
ON_PATH(chmod)
ON_PATH(mkdir)
ON_PATH(remove)
ON_PATH(rmdir)
ON_PATH(unlink)

#define ON_TWO_PATHS(name)                                                                         \
    int name(const char *first, const char *second)                                                \
    {                                                                                              \
        CHECK_STRING(first);                                                                       \
        CHECK_STRING(second);                                                                      \
        return STATUS(#name);                                                                      \
    }

ON_TWO_PATHS(link)
ON_TWO_PATHS(rename)
ON_TWO_PATHS(symlink)

static int describe(void *to, size_t size)
{
    if (FAILS("the query"))
        return -1;
    memprove_fill_arbitrary(to, size);
    return 0;
}

#define STAT_FUNCTIONS(suffix, size)                                                               \
    int stat##suffix(const char *path, void *status)                                               \
    {                                                                                              \
        CHECK_STRING(path);                                                                        \
        return describe(status, size);                                                             \
    }                                                                                              \
    int lstat##suffix(const char *path, void *status)                                              \
    {                                                                                              \
        return stat##suffix(path, status);                                                         \
    }                                                                                              \
    int fstat##suffix(int descriptor, void *status)                                                \
    {                                                                                              \
        memprove_check_initialised(descriptor);                                                    \
        return describe(status, size);                                                             \
    }

STAT_FUNCTIONS(, LONG_BITS == 64 ? 144 : 88)
STAT_FUNCTIONS(64, LONG_BITS == 64 ? 144 : 96)

int tcgetattr(int descriptor, void *settings)
{
    memprove_check_initialised(descriptor);
    return describe(settings, TERMIOS_SIZE);
}

int tcsetattr(int descriptor, int when, const void *settings)
{
    memprove_check_initialised(descriptor + when);
    memprove_check_read(settings, TERMIOS_SIZE);
    return STATUS("tcsetattr");
}

ssize_t readlink(const char *path, char *to, size_t size)
{
    CHECK_STRING(path);
    if (size == 0 || FAILS("readlink"))
        return -1;
    size_t length = INPUT_BETWEEN("length of the path", 1, SMALLER(size, PATH_MAX - 1));
    memprove_fill_nonzero(to, length, NARROW);
    return (ssize_t)length;
}

/* An absolute path, in the buffer or else in a new block of `size` bytes or just enough. */
static char *any_path(char *to, size_t size)
{
    if (size == 1 || FAILS("finding the path"))
        return NULL;
    size_t length = INPUT_BETWEEN("length of the path", 1, size ? size - 1 : LARGEST_OBJECT - 1);
    if (!to && !(to = malloc(size ? size : length + 1)))
        return NULL;
    to[0] = '/';
    memprove_fill_nonzero(to + 1, length - 1, NARROW);
    to[length] = 0;
    return to;
}

char *getcwd(char *to, size_t size)
{
    if (to && size == 0) {
        errno = EINVAL;
        return NULL;
    }
    return any_path(to, size);
}

char *realpath(const char *path, char *to)
{
    CHECK_STRING(path);
    return any_path(to, to ? PATH_MAX : 0);
}

/* The entry lies in the directory's block, so it dies with closedir. */
typedef struct directory {
    _Alignas(8) char entry[280];
} directory;

directory *opendir(const char *path)
{
    CHECK_STRING(path);
    return FAILS("opendir") ? NULL : malloc(sizeof(directory));
}

int closedir(directory *open_directory)
{
    if (!open_directory) {
        errno = EINVAL;
        return -1;
    }
    free(open_directory);
    return STATUS("closedir");
}

static void *next_entry(directory *open_directory, size_t name_offset)
{
    memprove_check_write(open_directory, sizeof *open_directory);
    if (memprove_input("the directory ends", 1, 0))
        return NULL;
    char *name = open_directory->entry + name_offset;
    size_t length = INPUT_BETWEEN("length of the name", 1, 255);
    memprove_fill_arbitrary(open_directory, sizeof *open_directory);
    memprove_fill_nonzero(name, length, NARROW);
    name[length] = 0;
    return open_directory->entry;
}

void *readdir(directory *open_directory)
{
    return next_entry(open_directory, 2 * sizeof(long) + 3);
}

void *readdir64(directory *open_directory)
{
    return next_entry(open_directory, 2 * sizeof(long long) + 3);
}
