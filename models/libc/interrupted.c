/* Finds out whether a handler can disturb a library call that it interrupts. On a side path, the
 * generated code says what the call is about to use, and lets the handlers run. Each of their
 * accesses is compared with that. See src/env/interrupts/watch.h, which has the same flags. */
#include "libc.h"

enum { READS = 1, WRITES = 2, ALLOCATES = 4, USES_STREAMS = 8, FOLLOWS_POINTERS = 16 };

static struct {
    const char *object;
    size_t start, size;
    int access;
} watched;

static int overlaps(const char *pointer, size_t size)
{
    if (watched.access & FOLLOWS_POINTERS)
        return 1;
    if (memprove_target(pointer) == MEMPROVE_NO_OBJECT)
        return 0;
    size_t start = memprove_inspect(pointer, MEMPROVE_OFFSET);
    if (pointer - start != watched.object)
        return 0;
    return start < watched.start ? watched.start - start < size
                                 : start - watched.start < watched.size;
}

/* A size of SIZE_MAX reaches to the end of the object. */
static void __memprove_watch(const char *pointer, size_t size, int access)
{
    int is_range = access & (READS | WRITES) && !(access & FOLLOWS_POINTERS);
    memprove_assume(!is_range || memprove_target(pointer) != MEMPROVE_NO_OBJECT);
    watched.start = is_range ? memprove_inspect(pointer, MEMPROVE_OFFSET) : 0;
    watched.object = is_range ? pointer - watched.start : NULL;
    watched.size = size;
    watched.access = access;
}

static void __memprove_touch(const char *pointer, size_t size, int access)
{
    if (!watched.access)
        return;
    if (access & watched.access & ALLOCATES)
        memprove_unsupported("a handler may allocate or free while the program is doing so");
    if (access & watched.access & USES_STREAMS)
        memprove_note_condition("the C library bears a handler's use of a stream in the middle of "
                                "the program's own");
    if (access & (READS | WRITES) && watched.access & (READS | WRITES) &&
        (access | watched.access) & WRITES &&
        (access & FOLLOWS_POINTERS || overlaps(pointer, size)))
        memprove_unsupported("a handler may interrupt a library call or a copy, and use the same "
                             "memory");
}

/* Links all that the generated code calls. */
void *const __memprove_watching[] = {__memprove_watch, __memprove_touch};
