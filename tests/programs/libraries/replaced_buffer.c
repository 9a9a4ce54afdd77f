/* The library allocates the block in `bytes`, so replacing the only pointer to it is a leak. The
 * block in `name` is the caller's. */
#include "../support/common.h"

struct buffer {
    char *bytes;
    const char *name;
    size_t size;
};

void buffer_rename(struct buffer *buffer, const char *name)
{
    if (buffer->name[0] != name[0])
        buffer->name = name;
}

int buffer_grow(struct buffer *buffer)
{
    char *larger = malloc(64);
    if (!larger)
        return -1;
    memcpy(larger, buffer->bytes, 32);
#ifndef BUG
    free(buffer->bytes);
#endif
    buffer->bytes = larger; /* expect(BUG): leak */
    return 0;
}

int buffer_start(struct buffer *buffer)
{
    *buffer = (struct buffer){malloc(32), "", 0};
    return buffer->bytes ? 0 : -1;
}

void buffer_end(struct buffer *buffer)
{
    free(buffer->bytes);
}

/* slow(BUG): */
