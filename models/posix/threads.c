/* Locks, attributes, semaphores and thread-specific data in a program with one thread. A lock needs
 * only to exist, in its full size. Whether it is held is not tracked, so what depends on that is a
 * guess. Starting a thread is in unsupported.c. */
#include "posix.h"

enum {
    MUTEX_SIZE = LONG_BITS == 64 ? 40 : 24,
    KIND_INDEX = LONG_BITS == 64 ? 4 : 3,
    RWLOCK_SIZE = LONG_BITS == 64 ? 56 : 32,
    CONDITION_SIZE = 48,
    ATTRIBUTES_SIZE = LONG_BITS == 64 ? 56 : 36,
    SEMAPHORE_SIZE = 4 * sizeof(long),
    CHECKS_ERRORS = 2
};

#define CLEARS(name, size)                                                                         \
    int name(void *object)                                                                         \
    {                                                                                              \
        memprove_fill(object, 0, size, NARROW);                                                    \
        return 0;                                                                                  \
    }
#define TOUCHES(name, size, result)                                                                \
    int name(void *object)                                                                         \
    {                                                                                              \
        memprove_check_write(object, size);                                                        \
        return result;                                                                             \
    }
#define PERHAPS(error) ((int)memprove_guess(1) * (error))

CLEARS(pthread_mutexattr_init, sizeof(int))
TOUCHES(pthread_mutexattr_destroy, sizeof(int), 0)
TOUCHES(pthread_mutexattr_setpshared, sizeof(int), 0)

int pthread_mutexattr_settype(int *attributes, int kind)
{
    if (!IN_RANGE(kind, 0, 3))
        return EINVAL;
    *attributes = kind;
    return 0;
}

int pthread_mutexattr_gettype(const int *attributes, int *kind)
{
    *kind = *attributes;
    return 0;
}

int pthread_mutex_init(int *mutex, const int *attributes)
{
    memprove_fill(mutex, 0, MUTEX_SIZE, NARROW);
    if (attributes)
        mutex[KIND_INDEX] = *attributes;
    return 0;
}

/* Only the kinds that know their owner refuse a call. */
static int use_mutex(int *mutex, int refusing_kinds)
{
    memprove_check_write(mutex, MUTEX_SIZE);
    int kind = mutex[KIND_INDEX];
    if (IS_KNOWN_TO(IN_RANGE(kind, 1, CHECKS_ERRORS) & ((kind & refusing_kinds) != 0)) &&
        DOUBTFULLY("it is not tracked whether a mutex is held"))
        return ANY_ERROR;
    return 0;
}

int pthread_mutex_lock(int *mutex)
{
    return use_mutex(mutex, CHECKS_ERRORS);
}

int pthread_mutex_unlock(int *mutex)
{
    enum { IS_RECURSIVE = 1 };
    return use_mutex(mutex, CHECKS_ERRORS | IS_RECURSIVE);
}

TOUCHES(pthread_mutex_destroy, MUTEX_SIZE, 0)
TOUCHES(pthread_mutex_trylock, MUTEX_SIZE, PERHAPS(BUSY))
TOUCHES(pthread_mutex_timedlock, MUTEX_SIZE, PERHAPS(TIMED_OUT))

CLEARS(pthread_rwlockattr_init, 8)
TOUCHES(pthread_rwlockattr_destroy, 8, 0)
CLEARS(pthread_rwlock_init, RWLOCK_SIZE)
TOUCHES(pthread_rwlock_destroy, RWLOCK_SIZE, 0)
TOUCHES(pthread_rwlock_rdlock, RWLOCK_SIZE, 0)
TOUCHES(pthread_rwlock_wrlock, RWLOCK_SIZE, 0)
TOUCHES(pthread_rwlock_unlock, RWLOCK_SIZE, 0)
TOUCHES(pthread_rwlock_tryrdlock, RWLOCK_SIZE, PERHAPS(BUSY))
TOUCHES(pthread_rwlock_trywrlock, RWLOCK_SIZE, PERHAPS(BUSY))

CLEARS(pthread_spin_init, sizeof(int))
TOUCHES(pthread_spin_destroy, sizeof(int), 0)
TOUCHES(pthread_spin_lock, sizeof(int), 0)
TOUCHES(pthread_spin_unlock, sizeof(int), 0)
TOUCHES(pthread_spin_trylock, sizeof(int), PERHAPS(BUSY))

CLEARS(pthread_condattr_init, sizeof(int))
TOUCHES(pthread_condattr_destroy, sizeof(int), 0)
TOUCHES(pthread_condattr_setclock, sizeof(int), 0)
CLEARS(pthread_cond_init, CONDITION_SIZE)
TOUCHES(pthread_cond_destroy, CONDITION_SIZE, 0)
TOUCHES(pthread_cond_signal, CONDITION_SIZE, 0)
TOUCHES(pthread_cond_broadcast, CONDITION_SIZE, 0)

/* No thread signals, but a wait may end without a reason. */
int pthread_cond_timedwait(void *condition, void *mutex, const moment *end)
{
    memprove_check_write(condition, CONDITION_SIZE);
    memprove_check_write(mutex, MUTEX_SIZE);
    return (unsigned long)end->part > 999999999 ? EINVAL : PERHAPS(TIMED_OUT);
}

CLEARS(pthread_attr_init, ATTRIBUTES_SIZE)
TOUCHES(pthread_attr_destroy, ATTRIBUTES_SIZE, 0)
TOUCHES(pthread_attr_setdetachstate, ATTRIBUTES_SIZE, 0)

int pthread_attr_setstacksize(void *attributes, size_t size)
{
    enum { SMALLEST_STACK = 16384 };
    return size < SMALLEST_STACK ? EINVAL : pthread_attr_destroy(attributes);
}

/* C11's functions say "busy" with 1. */
CLEARS(mtx_init, MUTEX_SIZE)
TOUCHES(mtx_destroy, MUTEX_SIZE, 0)
TOUCHES(mtx_lock, MUTEX_SIZE, 0)
TOUCHES(mtx_unlock, MUTEX_SIZE, 0)
TOUCHES(mtx_trylock, MUTEX_SIZE, PERHAPS(1))
ALSO_NAMED(pthread_cond_init, cnd_init);
ALSO_NAMED(pthread_cond_destroy, cnd_destroy);
ALSO_NAMED(pthread_cond_signal, cnd_signal);
ALSO_NAMED(pthread_cond_broadcast, cnd_broadcast);

int pthread_once(int *has_run, void (*initialise)(void))
{
    if (!*has_run) {
        *has_run = 2;
        initialise();
    }
    return 0;
}

ALSO_NAMED(pthread_once, call_once);

void *pthread_self(void)
{
    static char thread;
    return &thread;
}

int pthread_equal(void *first, void *second)
{
    return first == second;
}

int sem_init(int *semaphore, int is_shared NOT_USED, int value)
{
    if (value < 0)
        return __memprove_refuse(EINVAL);
    memprove_fill(semaphore, 0, SEMAPHORE_SIZE, NARROW);
    *semaphore = value;
    return 0;
}

TOUCHES(sem_destroy, SEMAPHORE_SIZE, 0)

int sem_post(int *semaphore)
{
    memprove_check_write(semaphore, SEMAPHORE_SIZE);
    if (*semaphore == __INT_MAX__)
        return __memprove_refuse(EOVERFLOW);
    ++*semaphore;
    return 0;
}

int sem_trywait(int *semaphore)
{
    memprove_check_write(semaphore, SEMAPHORE_SIZE);
    if (*semaphore == 0)
        return __memprove_refuse(TRY_AGAIN);
    --*semaphore;
    return 0;
}

int sem_wait(int *semaphore)
{
    if (sem_trywait(semaphore))
        memprove_unsupported("sem_wait is called, and only another thread could end the wait");
    return 0;
}

int sem_getvalue(const int *semaphore, int *value)
{
    *value = *semaphore;
    return 0;
}

/* The destructors of the first thread's values never run, since exit does not end it as a thread.
 */
enum { MOST_KEYS = 16 };

static struct key {
    char is_used;
    const void *value;
} keys[MOST_KEYS];

static int is_free(const void *unused NOT_USED, size_t key)
{
    return !keys[key].is_used;
}

int pthread_key_create(unsigned *key)
{
    size_t found = __memprove_first(MOST_KEYS, is_free, NULL);
    if (found == MOST_KEYS)
        memprove_unsupported("more than 16 keys of thread-specific data");
    keys[found].is_used = 1;
    *key = (unsigned)found;
    return 0;
}

int pthread_setspecific(unsigned key, const void *value)
{
    if (key >= MOST_KEYS || !keys[key].is_used)
        return EINVAL;
    keys[key].value = value;
    return 0;
}

void *pthread_getspecific(unsigned key)
{
    return key < MOST_KEYS ? (void *)keys[key].value : NULL;
}

int pthread_key_delete(unsigned key)
{
    if (pthread_setspecific(key, NULL))
        return EINVAL;
    keys[key].is_used = 0;
    return 0;
}

ALSO_NAMED(pthread_key_create, tss_create);
ALSO_NAMED(pthread_key_delete, tss_delete);
ALSO_NAMED(pthread_getspecific, tss_get);

int tss_set(unsigned key, const void *value)
{
    enum { FAILURE = 2 };
    return pthread_setspecific(key, value) ? FAILURE : 0;
}
