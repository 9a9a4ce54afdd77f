/* What is not modelled makes the verdict unknown, but only if it is reached.
 * verdict(THREAD): unknown
 * reason(THREAD): threads
 * verdict(JUMP): unknown
 * reason(JUMP): longjmp
 */
#include "../support/common.h"

#include <pthread.h>
#include <setjmp.h>

static void *work(void *argument)
{
    return argument;
}

int main(void)
{
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    jmp_buf start;
    pthread_t thread;
    if (setjmp(start))
        return 1;
    pthread_mutex_lock(&lock);
#if defined THREAD
    pthread_create(&thread, NULL, work, NULL);
#elif defined JUMP
    longjmp(start, 1);
#endif
    pthread_mutex_unlock(&lock);
}
