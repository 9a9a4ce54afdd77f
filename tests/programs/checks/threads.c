/* What is not modelled makes the verdict unknown, but only if it is reached.
 * verdict(THREAD): unknown
 * reason(THREAD): threads
 */
#include "../support/common.h"

#include <pthread.h>

static void *work(void *argument)
{
    return argument;
}

int main(void)
{
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    pthread_t thread;
    pthread_mutex_lock(&lock);
#ifdef THREAD
    pthread_create(&thread, NULL, work, NULL);
#endif
    pthread_mutex_unlock(&lock);
}
