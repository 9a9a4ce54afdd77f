/* Functions that transfer control in ways that the analysis does not follow. Reaching one makes the
 * verdict unknown. Their harmless companions have models, so that a program which takes locks in
 * its only thread can be proved. */
#include "libc/libc.h"

#define UNSUPPORTED(name, reason)                                                                  \
    void name(void)                                                                                \
    {                                                                                              \
        memprove_unsupported(#name " is called, and " reason);                                     \
    }

UNSUPPORTED(setcontext, "non-local jumps are not modelled")
UNSUPPORTED(swapcontext, "non-local jumps are not modelled")
UNSUPPORTED(pthread_create, "threads are not modelled")
UNSUPPORTED(pthread_exit, "threads are not modelled")
UNSUPPORTED(thrd_create, "threads are not modelled")
UNSUPPORTED(clone, "threads are not modelled")
UNSUPPORTED(vfork, "a child that shares memory is not modelled")

/* With one thread, a lock needs only to exist. */
#define TOUCHES(name)                                                                              \
    int name(void *object)                                                                         \
    {                                                                                              \
        memprove_check_write(object, sizeof(int));                                                 \
        return 0;                                                                                  \
    }

TOUCHES(pthread_mutex_init)
TOUCHES(pthread_mutex_destroy)
TOUCHES(pthread_mutex_lock)
TOUCHES(pthread_mutex_unlock)
TOUCHES(pthread_rwlock_init)
TOUCHES(pthread_rwlock_destroy)
TOUCHES(pthread_rwlock_rdlock)
TOUCHES(pthread_rwlock_wrlock)
TOUCHES(pthread_rwlock_unlock)
TOUCHES(pthread_cond_init)
TOUCHES(pthread_cond_destroy)
TOUCHES(pthread_cond_signal)
TOUCHES(pthread_cond_broadcast)

int pthread_once(int *has_run, void (*initialise)(void))
{
    if (!*has_run) {
        *has_run = 2;
        initialise();
    }
    return 0;
}
