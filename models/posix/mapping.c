/* Memory mappings. A mapping is a block of whole pages, which never leaks and which only munmap
 * releases. A call on a part of a mapping that would split it makes the verdict unknown. */
#include "posix.h"

#define MAP_FAILED ((void *)-1)

enum { MAY_WRITE = 2, IS_SHARED = 1, IS_FIXED = 0x10, IS_ANONYMOUS = 0x20, MAY_MOVE = 1 };

/* A proof keeps the bounds of the rounded size, which are linear. */
static size_t whole_pages(size_t size)
{
    if (memprove_is_proof() && !memprove_is_constant(size))
        return __memprove_approximate_between(size, size + BYTES_IN_PAGE - 1);
    return (size + BYTES_IN_PAGE - 1) & -(size_t)BYTES_IN_PAGE;
}

static int has_no_room(size_t size)
{
    if (size == 0)
        return __memprove_refuse(EINVAL);
    if (size > LARGEST_OBJECT - BYTES_IN_PAGE || memprove_allocation_fails())
        return __memprove_refuse(ENOMEM);
    return 0;
}

static char *new_pages(size_t size)
{
    return memprove_allocate(whole_pages(size), BYTES_IN_PAGE,
                             MEMPROVE_ZEROED | MEMPROVE_NOT_FREEABLE);
}

static size_t size_of(const void *mapping)
{
    return memprove_inspect(mapping, MEMPROVE_SIZE);
}

static void protect(void *mapping, int protection)
{
    if (protection == 0)
        memprove_unsupported("a mapping that allows no access");
    if (protection & MAY_WRITE)
        memprove_restrict(mapping, MEMPROVE_IS_LIVE | MEMPROVE_IS_WRITABLE);
    else
        memprove_restrict(mapping, MEMPROVE_IS_LIVE);
}

/* The rest of the last page holds more of the file, or zeros. */
static void fill_from_file(char *mapping, size_t size, int descriptor)
{
    memprove_note_condition("a mapped file is as long as its mapping, and does not change");
    memprove_fill_approximate(mapping, size_of(mapping), NARROW, 0);
    if (__memprove_source_of(descriptor) == FROM_WORLD)
        memprove_fill_arbitrary(mapping, size);
}

static void *map(void *wanted NOT_USED, size_t size, int protection, int flags, int descriptor)
{
    if (flags & IS_FIXED)
        memprove_unsupported("a mapping at a fixed address");
    if (has_no_room(size) || (!(flags & IS_ANONYMOUS) && FAILS("mmap")))
        return MAP_FAILED;
    char *mapping = new_pages(size);
    if (!(flags & IS_ANONYMOUS))
        fill_from_file(mapping, size, descriptor);
    if ((flags & IS_SHARED) && (protection & MAY_WRITE)) {
        __memprove_shares_memory = 1;
        __memprove_note_write(descriptor);
    }
    protect(mapping, protection);
    return mapping;
}

ALSO_NAMED(map, mmap);
ALSO_NAMED(map, mmap64);

static int is_mapping(const void *start)
{
    enum { WHAT_MATTERS = MEMPROVE_IS_LIVE | MEMPROVE_IS_HEAP | MEMPROVE_IS_FREEABLE };
    return (memprove_inspect(start, MEMPROVE_KIND) & WHAT_MATTERS) ==
           (MEMPROVE_IS_LIVE | MEMPROVE_IS_HEAP);
}

static int is_whole_mapping(const void *start, size_t size)
{
    return is_mapping(start) && memprove_inspect(start, MEMPROVE_OFFSET) == 0 &&
           size <= size_of(start) && size_of(start) - size < BYTES_IN_PAGE;
}

/* Releasing a mapping again releases whatever was mapped there since. */
int munmap(void *start, size_t size)
{
    if (size == 0 || start == MAP_FAILED)
        return __memprove_refuse(EINVAL);
    if (!start && size <= 1 << 16)
        return 0;
    size_t kind = memprove_inspect(start, MEMPROVE_KIND);
    if (kind == MEMPROVE_IS_UNKNOWN)
        memprove_free(start);
    else if (is_whole_mapping(start, size))
        memprove_restrict(start, 0);
    else if ((kind & MEMPROVE_IS_OBJECT) && !(kind & MEMPROVE_IS_LIVE))
        memprove_fail("double-free", "munmap is given memory that is released already");
    else if ((kind & MEMPROVE_IS_OBJECT) && !is_mapping(start))
        memprove_fail("invalid-free", "munmap is given memory that mmap did not make");
    else
        memprove_unsupported("munmap is given a range that is not one whole mapping");
    return 0;
}

int mprotect(void *start, size_t size, int protection)
{
    if (!is_whole_mapping(start, size))
        memprove_unsupported("mprotect is given a range that is not one whole mapping");
    if (FAILS("mprotect"))
        return -1;
    protect(start, protection);
    return 0;
}

/* Like realloc, it moves whenever it may, which is the case that exposes stale pointers. */
void *mremap(void *start, size_t old_size, size_t size, int flags, ...)
{
    memprove_check_read(start, 1);
    if (!is_whole_mapping(start, old_size) || flags != MAY_MOVE)
        memprove_unsupported("mremap is not given one whole mapping that may move");
    if (has_no_room(size))
        return MAP_FAILED;
    if (is_whole_mapping(start, size))
        return start;
    if (size < old_size)
        memprove_doubt("a mapping that shrinks stays where it is");
    char *moved = new_pages(size);
    memprove_fill_approximate(moved, size_of(moved), NARROW, 0);
    memprove_copy(moved, start, SMALLER(size_of(start), size_of(moved)));
    protect(moved, memprove_inspect(start, MEMPROVE_KIND) & MEMPROVE_IS_WRITABLE ? MAY_WRITE : 1);
    memprove_restrict(start, 0);
    return moved;
}

/* These touch no byte, and fail on a range that is not mapped. */
static int look_at_pages(const void *start, size_t size)
{
    memprove_check_initialised((size_t)start | size);
    return OUTCOME("the call on pages");
}

ALSO_NAMED(look_at_pages, msync);
ALSO_NAMED(look_at_pages, mlock);
ALSO_NAMED(look_at_pages, munlock);
ON_NUMBERS(mlockall, (int flags), flags)
ON_NUMBERS(munlockall, (void), 0)

int madvise(const void *start, size_t size, int advice)
{
    enum { WILL_NEED = 3, MERGEABLE = 12, DUMP = 17 };
    if (!IN_RANGE(advice, 0, WILL_NEED) && !IN_RANGE(advice, MERGEABLE, DUMP))
        memprove_unsupported("madvise is given advice that changes the contents of pages");
    return look_at_pages(start, size);
}

int posix_madvise(const void *start, size_t size)
{
    return look_at_pages(start, size) ? errno : 0;
}

int mincore(const void *start, size_t size, unsigned char *are_resident)
{
    if (look_at_pages(start, size))
        return -1;
    memprove_fill_approximate(are_resident, (size + BYTES_IN_PAGE - 1) / BYTES_IN_PAGE, NARROW, 0);
    return 0;
}
