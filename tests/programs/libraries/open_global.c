/* A global holds what the other public functions leave there, and a hook is an allocator. */
#include "../support/common.h"

static void *(*allocator)(size_t) = malloc;
static unsigned level;

void set_allocator(void *(*replacement)(size_t))
{
    allocator = replacement;
}

void set_level(unsigned new_level)
{
    level = new_level;
}

char *level_mask(void)
{
    char *mask = allocator(4);
    if (mask)
        mask[UNLESS_BUG(level % 4, level % 5)] = 1; /* expect(BUG): out-of-bounds */
    return mask;
}
