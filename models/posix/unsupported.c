/* Functions that transfer control, or bring in code or memory, in ways that the analysis does not
 * follow. Reaching one makes the verdict unknown. */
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
UNSUPPORTED(pthread_join, "threads are not modelled")
UNSUPPORTED(thrd_create, "threads are not modelled")
UNSUPPORTED(clone, "threads are not modelled")
UNSUPPORTED(vfork, "a child that shares memory is not modelled")
UNSUPPORTED(pthread_cond_wait, "only another thread could end the wait")
UNSUPPORTED(cnd_wait, "only another thread could end the wait")
UNSUPPORTED(pthread_barrier_wait, "only another thread could end the wait")
UNSUPPORTED(pthread_atfork, "its handlers are not modelled")
UNSUPPORTED(dlopen, "the code that it loads is not known")
UNSUPPORTED(dlmopen, "the code that it loads is not known")
UNSUPPORTED(dlsym, "the code that it finds is not known")
UNSUPPORTED(dlvsym, "the code that it finds is not known")
UNSUPPORTED(shmat, "memory that other processes write is not modelled")
UNSUPPORTED(brk, "the end of the data segment is not modelled")
UNSUPPORTED(sbrk, "the end of the data segment is not modelled")
UNSUPPORTED(syscall, "system calls by number are not modelled")
