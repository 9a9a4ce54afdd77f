/* A library without a main: each exported function is an entry of its own. buffer_create forgets
 * its first block when the second allocation fails. */
#include <stdlib.h>

struct buffer {
    char *bytes;
    size_t capacity;
};

struct buffer *buffer_create(size_t capacity)
{
    struct buffer *buffer = malloc(sizeof *buffer);
    if (!buffer)
        return NULL;
    buffer->capacity = capacity;
    buffer->bytes = malloc(capacity);
    return buffer->bytes ? buffer : NULL;
} /* expect: leak */

size_t buffer_capacity(const struct buffer *buffer)
{
    return buffer->capacity;
}

void buffer_destroy(struct buffer *buffer)
{
    free(buffer->bytes);
    free(buffer);
}
