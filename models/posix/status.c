/* What the kernel tells about a file or a file system. Whoever makes a file chooses its type,
 * permissions, owner and size, so those are inputs. The rest are guesses. */
#include "posix.h"

#if __SIZEOF_LONG__ == 8
typedef struct file_status {
    unsigned long device, inode, links;
    unsigned mode, user, group, padding;
    unsigned long special;
    long size, block_size, blocks;
    moment times[3];
    long reserved[3];
} file_status;
typedef file_status large_status;
#else
#define STATUS_OF_32_BITS(name, wide, first_inode, tail)                                           \
    typedef struct name {                                                                          \
        unsigned long long device;                                                                 \
        unsigned padding, first_inode, mode, links, user, group;                                   \
        unsigned long long special;                                                                \
        unsigned more_padding;                                                                     \
        wide size;                                                                                 \
        long block_size;                                                                           \
        wide blocks;                                                                               \
        moment times[3];                                                                           \
        unsigned long long tail;                                                                   \
    } name
STATUS_OF_32_BITS(file_status, long, inode, reserved);
STATUS_OF_32_BITS(large_status, long long, short_inode, inode);
#endif

enum { FOLLOWS_NO_LINK = 0x100, TAKES_EMPTY_PATH = 0x1000, LARGEST_BLOCK = 1 << 30 };

/* The types are 1 and the even numbers up to 12. */
static unsigned any_type_but_link(data_source contents)
{
    unsigned type = contents == FROM_WORLD ? INPUT_BETWEEN("type of the file", 1, TYPE_SOCKET)
                                           : GUESSED_IN(1, TYPE_SOCKET);
    memprove_assume(type != 3);
    memprove_assume(type != 5);
    memprove_assume(type != 7);
    memprove_assume(type != 9);
    memprove_assume(type != TYPE_LINK);
    memprove_assume(type != 11);
    return type;
}

static moment some_time(void)
{
    return (moment){(long)memprove_guess(LONG_BITS), (long)GUESSED_IN(0, 999999999)};
}

#define CHOSEN(name, bits)                                                                         \
    (contents == FROM_WORLD ? memprove_input(name, bits, 0) : memprove_guess(bits))

#define DESCRIBES(name, status_type)                                                               \
    static void name(status_type *status, unsigned type, data_source contents)                     \
    {                                                                                              \
        memprove_fill(status, 0, sizeof *status, NARROW);                                          \
        status->device = memprove_guess(44);                                                       \
        status->inode = memprove_guess(8 * sizeof status->inode);                                  \
        status->links = memprove_guess(32);                                                        \
        status->mode = type << 12 | (unsigned)CHOSEN("permissions", 12);                           \
        status->user = (unsigned)CHOSEN("owner", 32);                                              \
        status->group = (unsigned)CHOSEN("group", 32);                                             \
        status->special = memprove_guess(44);                                                      \
        status->size = CHOSEN("size of the file", 8 * sizeof status->size - 1);                    \
        status->block_size = (long)GUESSED_IN(1, LARGEST_BLOCK);                                   \
        status->blocks = memprove_guess(8 * sizeof status->blocks - 1);                            \
        status->times[0] = some_time();                                                            \
        status->times[1] = some_time();                                                            \
        status->times[2] = some_time();                                                            \
        if (IS_KNOWN_TO(type == TYPE_LINK))                                                        \
            memprove_assume(status->size <= LONGEST_PATH);                                         \
    }

DESCRIBES(describe_small, file_status)
DESCRIBES(describe_large, large_status)

void __memprove_describe_file(void *status, int is_large, unsigned type, data_source contents)
{
    if (IS_KNOWN_TO(type == 0))
        type = any_type_but_link(contents);
    if (is_large)
        describe_large(status, type, contents);
    else
        describe_small(status, type, contents);
}

static int query_descriptor(int descriptor, void *status, int is_large)
{
    memprove_check_initialised(descriptor);
    if (FAILS("fstat"))
        return -1;
    __memprove_describe_file(status, is_large, 0, __memprove_source_of(descriptor));
    return 0;
}

static int query_path(const char *path, void *status, int is_large, int flags)
{
    size_t length = __memprove_length(path, SIZE_MAX, NARROW);
    if (FAILS("stat"))
        return -1;
    memprove_assume(length >= !(flags & TAKES_EMPTY_PATH));
    memprove_assume(length <= LONGEST_PATH);
    int is_link = (flags & FOLLOWS_NO_LINK) && memprove_input("the file is a link", 1, 0);
    __memprove_describe_file(status, is_large, is_link ? TYPE_LINK : 0,
                             __memprove_source_at(__memprove_name_of(path, length)));
    return 0;
}

/* Before glibc 2.33, the headers called the functions with an x, which take a version first. */
#define STAT_FUNCTION(name, old_name, call, ...)                                                   \
    int name(__VA_ARGS__)                                                                          \
    {                                                                                              \
        return call;                                                                               \
    }                                                                                              \
    int old_name(int version NOT_USED, __VA_ARGS__)                                                \
    {                                                                                              \
        return call;                                                                               \
    }

#define STAT_FUNCTIONS(suffix, is_large)                                                           \
    STAT_FUNCTION(stat##suffix, __xstat##suffix, query_path(path, status, is_large, 0),            \
                  const char *path, void *status)                                                  \
    STAT_FUNCTION(lstat##suffix, __lxstat##suffix,                                                 \
                  query_path(path, status, is_large, FOLLOWS_NO_LINK), const char *path,           \
                  void *status)                                                                    \
    STAT_FUNCTION(fstat##suffix, __fxstat##suffix, query_descriptor(descriptor, status, is_large), \
                  int descriptor, void *status)                                                    \
    STAT_FUNCTION(fstatat##suffix, __fxstatat##suffix, query_path(path, status, is_large, flags),  \
                  int directory NOT_USED, const char *path, void *status, int flags)

STAT_FUNCTIONS(, 0)
STAT_FUNCTIONS(64, 1)

static int guess_struct(void *to, size_t size)
{
    if (FAILS("the query"))
        return -1;
    __memprove_guess_longs(to, size / sizeof(long));
    return 0;
}

int statx(int directory, const char *path, int flags, unsigned wanted, void *status)
{
    CHECK_STRING(path);
    memprove_check_initialised(directory | flags | wanted);
    return guess_struct(status, 256);
}

#define QUERIES_FILE_SYSTEM(name, size_for_64_bits, size_for_32_bits)                              \
    int f##name(int descriptor, void *status)                                                      \
    {                                                                                              \
        memprove_check_initialised(descriptor);                                                    \
        return guess_struct(status, LONG_BITS == 64 ? size_for_64_bits : size_for_32_bits);        \
    }                                                                                              \
    int name(const char *path, void *status)                                                       \
    {                                                                                              \
        CHECK_STRING(path);                                                                        \
        return guess_struct(status, LONG_BITS == 64 ? size_for_64_bits : size_for_32_bits);        \
    }

QUERIES_FILE_SYSTEM(statvfs, 112, 72)
QUERIES_FILE_SYSTEM(statvfs64, 112, 96)
QUERIES_FILE_SYSTEM(statfs, 120, 64)
QUERIES_FILE_SYSTEM(statfs64, 120, 84)

unsigned gnu_dev_major(unsigned long long device)
{
    return (unsigned)(device >> 8 & 0xfff) | (unsigned)(device >> 32 & 0xfffff000);
}

unsigned gnu_dev_minor(unsigned long long device)
{
    return (unsigned)(device & 0xff) | (unsigned)(device >> 12 & 0xffffff00);
}

unsigned long long gnu_dev_makedev(unsigned major, unsigned minor)
{
    return (major & 0xfffULL) << 8 | (major & 0xfffff000ULL) << 32 | (minor & 0xffULL) |
           (minor & 0xffffff00ULL) << 12;
}
