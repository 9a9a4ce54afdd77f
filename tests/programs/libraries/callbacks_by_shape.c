/* An allocator from the caller is a real one, and a sink reads all that it is given. */
#include "../support/common.h"

int copy_out(const char *text, void *(*allocate_block)(void *context, size_t size),
             void (*free_block)(void *context, void *block), void (*sink)(const char *bytes, size_t count),
             void *context)
{
    size_t length = strlen(text);
    char *copy = allocate_block(context, length);
    if (!copy)
        return -1;
    memcpy(copy, text, length);
    sink(copy, length + UNLESS_BUG(0, 1)); /* expect(BUG): out-of-bounds */
#ifndef LOST
    free_block(context, copy);
#endif
    return 0;
} /* expect(LOST): leak */

/* That `on_done` may be NULL says nothing about a function that calls its callback at once. */
static void (*on_done)(int);

void start_with(void (*report)(int))
{
    report(0);
    on_done = report;
}

void finish(void)
{
    if (on_done)
        on_done(1);
}
