/* The caller points the struct at new input before each call, and the state carries over. */
#include "../support/common.h"

struct unpacker {
    const char *next;
    size_t available;
    char *word;
    unsigned length;
};

int unpacker_init(struct unpacker *stream)
{
    stream->word = malloc(4);
    stream->length = 0;
    return stream->word ? 0 : -1;
}

void unpack(struct unpacker *stream)
{
    unsigned room = UNLESS_BUG(4 - stream->length, 4);
    if (stream->available > room)
        return;
    memcpy(stream->word + stream->length, stream->next, stream->available); /* expect(BUG): out-of-bounds */
    stream->length += stream->available;
}

void unpacker_end(struct unpacker *stream)
{
    free(stream->word);
}
/* slow(BUG): */
