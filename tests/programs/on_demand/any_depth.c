/* On-demand memory is valid at any offset and depth, and remembers what was read and written. */
#include "../support/common.h"

void *ext_allocation(void);

struct device {
    struct device *parent;
    int registers[4];
};

int main(void)
{
    struct device *device = ext_allocation();
    int before = device->parent->parent->registers[100];
    device->registers[1] = 5;
    assert(device->registers[1] == 5);
    assert(device->parent->parent->registers[UNLESS_BUG(100, 101)] == before); /* expect(BUG): assertion */
}
