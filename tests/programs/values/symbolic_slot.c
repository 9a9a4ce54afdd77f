/* A write at one unknown index is seen by a read at another exactly when they are equal. */
#include "../support/common.h"

int main(void)
{
    int slots[64] = {0};
    int written = input_between(0, 63), read = input_between(0, 63);
    slots[written] = 5;
    assert(slots[read] == UNLESS_BUG(read == written ? 5 : 0, 0)); /* expect(BUG): assertion */
}
