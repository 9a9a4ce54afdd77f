/* Waiting for descriptors: poll, select and epoll, and the descriptors that deliver events. Which
 * of those asked for are ready is the world's choice. */
#include "posix.h"

typedef struct watch {
    int descriptor;
    short wanted, happened;
} watch;

typedef struct watch_walk {
    watch *next;
    size_t left;
    int ready;
} watch_walk;

/* An error, a hang-up and a closed descriptor are reported without being asked for. */
static int poll_next(void *state)
{
    enum { ALWAYS_REPORTED = 0x38 };
    watch_walk *walk = state;
    if (walk->left-- == 0)
        return 0;
    watch *one = walk->next++;
    one->happened = 0;
    if (one->descriptor >= 0) {
        one->happened = (short)(memprove_input("events", 16, 0) & (one->wanted | ALWAYS_REPORTED));
        walk->ready += one->happened != 0;
    }
    return 1;
}

/* A proof keeps the descriptors of an array of unknown length, which takes a loop. */
static int poll_all(watch *watches, size_t count, int has_limit)
{
    enum { MOST_WATCHES = 1 << 27 };
    if (count > MOST_WATCHES)
        return __memprove_refuse(EINVAL);
    memprove_check_write(watches, count * sizeof *watches);
    if (FAILS("poll"))
        return -1;
    watch_walk walk = {watches, count, 0};
    if (memprove_is_constant(count))
        __memprove_repeat(poll_next, &walk);
    else
        while (poll_next(&walk))
            continue;
    memprove_assume(has_limit | (walk.ready > 0));
    return (int)__memprove_between((size_t)walk.ready, 0, count);
}

int poll(watch *watches, size_t count, int milliseconds)
{
    return poll_all(watches, count, milliseconds >= 0);
}

enum { SIGNAL_SET_SIZE = 8 };

int ppoll(watch *watches, size_t count, const moment *limit, const void *signals)
{
    if (limit)
        memprove_check_read(limit, sizeof *limit);
    if (signals)
        memprove_check_read(signals, SIGNAL_SET_SIZE);
    return poll_all(watches, count, limit != NULL);
}

ALSO_NAMED(poll, __poll_chk);
ALSO_NAMED(ppoll, __ppoll_chk);

typedef struct set_walk {
    unsigned long *next;
    size_t left;
    unsigned long ready; /* the words so far, together */
} set_walk;

static int thin_out_next(void *state)
{
    set_walk *walk = state;
    if (walk->left-- == 0)
        return 0;
    *walk->next &= (unsigned long)memprove_input("ready descriptors", LONG_BITS, 0);
    walk->ready |= *walk->next++;
    return 1;
}

/* The kernel rewrites whole words, as many as hold `limit` bits. Returns whether any is left. */
static int keep_ready(unsigned long *set, int limit)
{
    set_walk walk = {set, ((size_t)limit + LONG_BITS - 1) / LONG_BITS, 0};
    if (!set)
        return 0;
    if (!memprove_is_constant(walk.left)) {
        memprove_fill_approximate(set, walk.left, sizeof *set, 0);
        return (int)memprove_approximate(1);
    }
    __memprove_repeat(thin_out_next, &walk);
    return walk.ready != 0;
}

int pselect(int limit, unsigned long *readable, unsigned long *writable, unsigned long *failing,
            const moment *longest, const void *signals)
{
    if (limit < 0)
        return __memprove_refuse(EINVAL);
    if (longest)
        memprove_check_read(longest, sizeof *longest);
    if (signals)
        memprove_check_read(signals, SIGNAL_SET_SIZE);
    if (FAILS("select"))
        return -1;
    int is_any = keep_ready(readable, limit);
    is_any |= keep_ready(writable, limit);
    is_any |= keep_ready(failing, limit);
    int ready = (int)GUESSED_IN(longest ? 0 : 1, __INT_MAX__);
    if (!memprove_is_proof())
        memprove_assume((ready != 0) == is_any);
    memprove_assume(ready <= 3LL * limit);
    return ready;
}

/* Linux leaves the time that was not used. */
int select(int limit, unsigned long *readable, unsigned long *writable, unsigned long *failing,
           moment *longest)
{
    int ready = pselect(limit, readable, writable, failing, longest, NULL);
    if (longest)
        *longest = (moment){(long)memprove_guess(LONG_BITS - 1), (long)GUESSED_IN(0, 999999)};
    return ready;
}

/* _FORTIFY_SOURCE's FD_SET; the access itself is checked. */
long __fdelt_chk(long descriptor)
{
    return descriptor / LONG_BITS;
}

ALSO_NAMED(__fdelt_chk, __fdelt_warn);

static int make_event_source(void)
{
    return FAILS("making a descriptor") ? -1 : __memprove_new_descriptor(FROM_PROGRAM);
}

ALSO_NAMED(make_event_source, epoll_create);
ALSO_NAMED(make_event_source, epoll_create1);
ALSO_NAMED(make_event_source, eventfd);
ALSO_NAMED(make_event_source, inotify_init);
ALSO_NAMED(make_event_source, inotify_init1);
ALSO_NAMED(make_event_source, timerfd_create);

int inotify_add_watch(int descriptor, const char *path, unsigned events)
{
    CHECK_STRING(path);
    memprove_check_initialised(descriptor | events);
    return FAILS("inotify_add_watch") ? -1 : (int)GUESSED_IN(1, __INT_MAX__);
}

ON_NUMBERS(inotify_rm_watch, (int descriptor, int watched), descriptor | watched)

typedef struct __attribute__((packed)) event {
    unsigned kinds;
    unsigned long long data;
} event;

/* The data of an event may be a pointer, which the kernel keeps and hands back. The exact search
 * follows one registration; of several, it is not known which comes back, nor in a proof. */
static event registered;
static int registrations;

int epoll_ctl(int set, int operation, int descriptor, const event *wanted)
{
    enum { ADDS = 1, DELETES = 2 };
    memprove_check_initialised(set | operation | descriptor);
    if (operation != DELETES) {
        memprove_check_read(wanted, sizeof *wanted);
        memprove_escape(*(void *const *)((const char *)wanted + sizeof wanted->kinds));
    }
    if (FAILS("epoll_ctl"))
        return -1;
    if (!memprove_is_proof()) {
        registrations += operation == ADDS ? 1 : 2;
        if (registrations == 1)
            memprove_copy(&registered, wanted, sizeof registered);
    }
    return 0;
}

int epoll_wait(int set, event *events, int most, int milliseconds)
{
    enum { ALWAYS_REPORTED = 0x18 };
    memprove_check_initialised(set | milliseconds);
    if (most <= 0)
        return __memprove_refuse(EINVAL);
    memprove_check_write(events, most * sizeof *events);
    if (FAILS("epoll_wait"))
        return -1;
    if (memprove_is_proof() || registrations != 1) {
        size_t count = GUESSED_IN(milliseconds < 0, (size_t)most);
        memprove_fill_approximate(events, count * sizeof *events, NARROW, 0);
        return (int)count;
    }
    if (milliseconds >= 0 && memprove_input("the time runs out", 1, 0))
        return 0;
    memprove_copy(events, &registered, sizeof registered);
    events->kinds = (unsigned)memprove_guess(32) & (registered.kinds | ALWAYS_REPORTED);
    return 1;
}

int epoll_pwait(int set, event *events, int most, int milliseconds, const void *signals)
{
    if (signals)
        memprove_check_read(signals, SIGNAL_SET_SIZE);
    return epoll_wait(set, events, most, milliseconds);
}
