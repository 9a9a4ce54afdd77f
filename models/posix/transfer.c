/* Reading and writing through descriptors. A read yields any number of any bytes, unless the
 * program itself has filled the pipe or file: then the bytes are stand-ins and their number is a
 * guess. A write may be short. */
#include "posix.h"

/* Linux moves no more in one call, and takes no more parts. */
enum { MOST_BYTES = 0x7ffff000, MOST_PARTS = 1024 };
enum { FROM_START, FROM_END = 2 };

static size_t count_read(data_source contents, size_t size)
{
    size_t count =
        contents == FROM_WORLD ? INPUT_BETWEEN("bytes read", 0, size) : GUESSED_IN(0, size);
    memprove_assume(count <= MOST_BYTES);
    return count;
}

static void deliver(data_source contents, void *to, size_t count)
{
    if (contents == FROM_WORLD)
        memprove_fill_arbitrary(to, count);
    else
        memprove_fill_approximate(to, count, NARROW, 0);
}

ssize_t __memprove_read(int descriptor, void *to, size_t size)
{
    memprove_check_initialised(descriptor);
    if (FAILS("reading"))
        return -1;
    memprove_assume(descriptor >= 0);
    data_source contents = __memprove_source_of(descriptor);
    size_t count = count_read(contents, size);
    deliver(contents, to, count);
    __memprove_note_read(descriptor, count);
    return (ssize_t)count;
}

static ssize_t count_written(int descriptor, size_t size)
{
    memprove_check_initialised(descriptor);
    __memprove_note_write(descriptor);
    if (FAILS("writing"))
        return -1;
    size_t count = INPUT_BETWEEN("bytes written", 0, size);
    memprove_assume(count <= MOST_BYTES);
    return (ssize_t)count;
}

ssize_t __memprove_write(int descriptor, const void *from, size_t size)
{
    memprove_check_read(from, size);
    return count_written(descriptor, size);
}

ALSO_NAMED(__memprove_read, read);
ALSO_NAMED(__memprove_write, write);

typedef struct part_walk {
    const io_part *next;
    int left;
    data_source contents;
    size_t total;
} part_walk;

/* A part gets bytes only if those before it are full. */
static int fill_part(void *state)
{
    part_walk *walk = state;
    if (walk->left-- == 0)
        return 0;
    const io_part *part = walk->next++;
    size_t count = count_read(walk->contents, part->size);
    deliver(walk->contents, part->start, count);
    walk->total += count;
    return walk->left > 0 && count == part->size;
}

static int check_part(void *state)
{
    part_walk *walk = state;
    if (walk->left-- == 0)
        return 0;
    memprove_check_read(walk->next->start, walk->next->size);
    walk->total += walk->next++->size;
    return 1;
}

ssize_t __memprove_read_parts(int descriptor, const io_part *parts, int count)
{
    memprove_check_initialised(descriptor);
    if ((unsigned)count > MOST_PARTS)
        return __memprove_refuse(EINVAL);
    memprove_check_read(parts, count * sizeof *parts);
    if (FAILS("reading"))
        return -1;
    part_walk walk = {parts, count, __memprove_source_of(descriptor), 0};
    __memprove_repeat(fill_part, &walk);
    memprove_assume(walk.total <= MOST_BYTES);
    __memprove_note_read(descriptor, walk.total);
    return (ssize_t)walk.total;
}

ssize_t __memprove_write_parts(int descriptor, const io_part *parts, int count)
{
    if ((unsigned)count > MOST_PARTS)
        return __memprove_refuse(EINVAL);
    part_walk walk = {parts, count, FROM_WORLD, 0};
    __memprove_repeat(check_part, &walk);
    return count_written(descriptor, walk.total);
}

ALSO_NAMED(__memprove_read_parts, readv);
ALSO_NAMED(__memprove_write_parts, writev);

#define AT_OFFSET(name, plain, data_type, size_type, offset_type)                                  \
    ssize_t name(int descriptor, data_type data, size_type size, offset_type offset)               \
    {                                                                                              \
        memprove_check_initialised(offset);                                                        \
        __memprove_note_seek(descriptor, offset, FROM_START);                                      \
        return plain(descriptor, data, size);                                                      \
    }

/* A result is -1, or else it follows from where the file stood or how long it is. */
#define SEEKS(name, type)                                                                          \
    type name(int descriptor, type offset, int origin)                                             \
    {                                                                                              \
        memprove_check_initialised(descriptor | offset | origin);                                  \
        if (FAILS("lseek"))                                                                        \
            return -1;                                                                             \
        __memprove_note_seek(descriptor, offset, origin);                                          \
        if (origin == FROM_START)                                                                  \
            return offset < 0 ? __memprove_refuse(EINVAL) : offset;                                \
        return is_size_of_input(descriptor, offset, origin)                                        \
                   ? (type)memprove_input("size of the file", 8 * sizeof(type) - 1, 0)             \
                   : (type)memprove_guess(8 * sizeof(type) - 1);                                   \
    }

static int is_size_of_input(int descriptor, long long offset, int origin)
{
    return IS_KNOWN_TO((origin == FROM_END) & (offset == 0)) &&
           __memprove_source_of(descriptor) == FROM_WORLD;
}

static ssize_t move_between(int from, int to, size_t size)
{
    memprove_check_initialised(from);
    return count_written(to, size);
}

#define WITH_OFFSETS(suffix, type)                                                                 \
    AT_OFFSET(pread##suffix, __memprove_read, void *, size_t, type)                                \
    AT_OFFSET(pwrite##suffix, __memprove_write, const void *, size_t, type)                        \
    AT_OFFSET(preadv##suffix, __memprove_read_parts, const io_part *, int, type)                   \
    AT_OFFSET(pwritev##suffix, __memprove_write_parts, const io_part *, int, type)                 \
    SEEKS(lseek##suffix, type)                                                                     \
    ssize_t sendfile##suffix(int to, int from, type *offset, size_t size)                          \
    {                                                                                              \
        ssize_t count = move_between(from, to, size);                                              \
        if (offset && count >= 0)                                                                  \
            *offset += count;                                                                      \
        return count;                                                                              \
    }

WITH_OFFSETS(, long)
WITH_OFFSETS(64, long long)
ALSO_NAMED(preadv, preadv2);
ALSO_NAMED(pwritev, pwritev2);
ALSO_NAMED(preadv64, preadv64v2);
ALSO_NAMED(pwritev64, pwritev64v2);
ALSO_NAMED(pread, __pread_chk);
ALSO_NAMED(pread64, __pread64_chk);

ssize_t copy_file_range(int from, long long *from_offset, int to, long long *to_offset, size_t size)
{
    ssize_t count = move_between(from, to, size);
    if (from_offset && count >= 0)
        *from_offset += count;
    if (to_offset && count >= 0)
        *to_offset += count;
    return count;
}

ALSO_NAMED(copy_file_range, splice);

/* A request for up to 256 bytes is never cut short. */
ssize_t getrandom(void *to, size_t size, unsigned flags)
{
    memprove_check_initialised(flags);
    if (FAILS("getrandom"))
        return -1;
    size_t count = size <= 256 ? size : INPUT_BETWEEN("bytes read", 1, size);
    memprove_fill_arbitrary(to, count);
    return (ssize_t)count;
}

int getentropy(void *to, size_t size)
{
    enum { EIO = 5 };
    if (size > 256)
        return __memprove_refuse(EIO);
    if (FAILS("getentropy"))
        return -1;
    memprove_fill_arbitrary(to, size);
    return 0;
}
