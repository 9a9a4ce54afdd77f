/* Handlers run last to first, when main returns and when exit is called. */
#include "../support/common.h"

static char *buffer;

static void flush(void)
{
    buffer[0] = 0; /* expect(BUG): use-after-free */
}

static void release(void)
{
    free(buffer);
}

int main(void)
{
    buffer = allocate(1);
    atexit(UNLESS_BUG(release, flush));
    atexit(UNLESS_BUG(flush, release));
#ifdef EXITS
    exit(0); /* verdict(EXITS): safe */
#endif
}
