/* A decoder has no initialiser, and is safe only in the states that follow from 0.
 * condition: callers start each `struct decoder` at 0
 */
#include "../support/common.h"

struct decoder {
    unsigned pending;
};

char decoder_feed(struct decoder *decoder, char byte)
{
    static const char names[] = {'a', 'b', 'c'};
    char name = names[decoder->pending]; /* expect(BUG): out-of-bounds */
    decoder->pending = byte && decoder->pending < UNLESS_BUG(2, 3) ? decoder->pending + 1 : 0;
    return name;
}
