/* The objects share a table, so a client with one of them proves nothing about five.
 * options: --entry handle_new --timeout 5
 * verdict: unknown
 * verdict(BUG): unsafe
 * reason: a global that all objects share
 */
#include "../support/common.h"

struct handle {
    int number;
};

static struct handle *table[4];
static int used;

struct handle *handle_new(void)
{
    if (used == UNLESS_BUG(4, 5))
        return NULL;
    struct handle *handle = allocate(sizeof *handle);
    handle->number = used;
    return table[used++] = handle; /* expect(BUG): out-of-bounds */
}

void handle_free(struct handle *handle)
{
    table[handle->number] = table[--used];
    table[handle->number]->number = handle->number;
    table[used] = NULL;
    free(handle);
}
