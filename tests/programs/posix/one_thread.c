/* A lock needs its whole size, and thread-specific data keeps a block until it is replaced. */
#include <pthread.h>
#include <stdlib.h>

int main(void)
{
    static pthread_key_t key;
#ifdef SMALL
    pthread_cond_t *condition = malloc(sizeof(pthread_mutex_t));
#else
    pthread_cond_t *condition = malloc(sizeof *condition);
#endif
    if (!condition)
        return 1;
    pthread_cond_init(condition, NULL); /* expect(SMALL): out-of-bounds */
    pthread_key_create(&key, free);
    pthread_setspecific(key, condition);
#ifdef STALE
    free(condition);
#endif
    return pthread_cond_signal(pthread_getspecific(key)); /* expect(STALE): use-after-free */
}
