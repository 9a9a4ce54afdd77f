/* An iterator is initialised in the caller's memory, over a container that comes out of a pointer
 * to a pointer. */
#include "../support/common.h"

struct ring {
    char *slots;
    unsigned count;
};

struct cursor {
    const struct ring *ring;
    unsigned position;
};

int ring_create(struct ring **result)
{
    *result = allocate(sizeof **result);
    **result = (struct ring){memset(allocate(3), 0, 3), 3};
    return 0;
}

void cursor_start(struct cursor *cursor, const struct ring *ring)
{
    cursor->ring = ring;
    cursor->position = 0;
}

int cursor_next(struct cursor *cursor)
{
    if (UNLESS_BUG(cursor->position >= cursor->ring->count, cursor->position > cursor->ring->count))
        return -1;
    return cursor->ring->slots[cursor->position++]; /* expect(BUG): out-of-bounds */
}
