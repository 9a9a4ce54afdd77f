/* A block that is stored in on-demand memory belongs to its owner, until it is overwritten. */
#include "../support/common.h"

void *ext_allocation(void);

int main(void)
{
    void **slots = ext_allocation();
    slots[0] = allocate(1);
    slots[UNLESS_BUG(1, 0)] = allocate(1); /* expect(BUG): leak */
}
