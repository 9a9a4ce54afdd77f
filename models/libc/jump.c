/* setjmp and longjmp. No frame is ever cut off the stack: longjmp notes where it is bound and
 * returns, and so does each caller until the frame is reached that filled the buffer. The code that
 * passes the jump on is added by src/front/llvm/jumps.c, which also follows each call of setjmp
 * with one of __memprove_jump_prepare.
 *
 * A frame is known by its marker, a stack object that ends when the function returns. */
#include "libc.h"

typedef struct landing {
    const char *marker;
    size_t site; /* which setjmp of that function */
} landing;

/* The jump under way, if the marker is not NULL. */
const char *__memprove_jump_marker;
size_t __memprove_jump_site;
int __memprove_jump_value;

/* In a program with functions that have no body: the newest setjmp of the frames that exist. */
typedef struct record {
    const landing *buffer;
    landing contents;
} record;

static record newest;

/* The least that a C library saves: the registers of i386. */
enum { SAVED_BYTES = 6 * sizeof(long) };

static const size_t no_site = SIZE_MAX;

int setjmp(landing *buffer)
{
    memprove_fill_approximate(buffer, SAVED_BYTES, 1, 0);
    *buffer = (landing){NULL, no_site};
    return 0;
}

int _setjmp(landing *buffer) __attribute__((alias("setjmp")));
int sigsetjmp(landing *buffer) __attribute__((alias("setjmp")));
int __sigsetjmp(landing *buffer) __attribute__((alias("setjmp")));

/* __builtin_setjmp, whose buffer has five words. */
int __memprove_small_setjmp(landing *buffer)
{
    *buffer = (landing){NULL, no_site};
    return 0;
}

void __memprove_jump_prepare(landing *buffer, const char *marker, size_t site)
{
    *buffer = (landing){marker, site};
}

void __memprove_jump_record(const landing *buffer)
{
    newest = (record){buffer, *buffer};
}

/* A marker keeps the record from before its frame began. */
void __memprove_jump_enter(record *marker)
{
    *marker = newest;
}

void __memprove_jump_leave(const record *marker)
{
    newest = *marker;
}

static void take_off(const landing *to, int value)
{
    memprove_check_read(to->marker, 1);
    __memprove_jump_marker = to->marker;
    __memprove_jump_site = to->site;
    __memprove_jump_value = value + !value;
}

void longjmp(const landing *buffer, int value)
{
    int target = memprove_target(buffer->marker);
    if (target == MEMPROVE_OWN_OBJECT) {
        take_off(buffer, value);
    } else if (newest.buffer && newest.buffer == buffer) {
        memprove_note_condition("no function without a body changes a jump buffer");
        take_off(&newest.contents, value);
    } else if (target == MEMPROVE_OUTSIDE_OBJECT && !newest.buffer) {
        memprove_note_assumption("a jump buffer from the caller leads back to the caller");
        memprove_abort();
    } else if (target == MEMPROVE_OUTSIDE_OBJECT) {
        memprove_unsupported("longjmp is given a buffer that unseen code may have written to");
    } else if (memprove_is_constant((long long)buffer->site) && buffer->site == no_site) {
        memprove_unsupported("setjmp is called through a pointer");
    } else {
        memprove_fail("invalid-deref", "`longjmp` is given a buffer that no `setjmp` has filled");
    }
}

void _longjmp(const landing *buffer, int value) __attribute__((alias("longjmp")));
void siglongjmp(const landing *buffer, int value) __attribute__((alias("longjmp")));
void __longjmp_chk(const landing *buffer, int value) __attribute__((alias("longjmp")));

/* A function without a body is about to be called. It may jump to the buffer that it is given, or
 * else to one that lies in its own memory. */
void __memprove_jump_from_outside(const landing *buffer)
{
    if (!newest.buffer)
        return;
    if (!buffer && memprove_target(newest.buffer) != MEMPROVE_OUTSIDE_OBJECT)
        return;
    if (!buffer || memprove_target(buffer->marker) != MEMPROVE_OWN_OBJECT)
        buffer = &newest.contents;
    if (!memprove_guess(1))
        return;
    memprove_doubt("it needs a function without a body to call longjmp");
    take_off(buffer, (int)memprove_guess(32));
}
