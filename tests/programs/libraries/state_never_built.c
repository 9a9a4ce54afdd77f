/* With more items than room, the function would overflow the new block. The library never builds
 * such a vector. */
#include "../support/common.h"

struct vector {
    char *items;
    size_t count, room;
};

struct vector *vector_new(void)
{
    struct vector *vector = allocate(sizeof *vector);
    *vector = (struct vector){allocate(2), 0, 2};
    return vector;
}

char *vector_copy(const struct vector *vector)
{
    return memcpy(allocate(vector->room), vector->items, vector->count);
}
