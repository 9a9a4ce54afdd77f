/* A function pointer from on-demand memory can be called, and returns more such memory.
 * What that holds is a guess.
 * verdict(BUG): unknown
 */
#include "../support/common.h"

void *ext_allocation(void);

struct operations {
    int *(*find)(int key);
};

int main(void)
{
    char flags[2];
    struct operations *operations = ext_allocation();
    int *found = operations->find(1);
    flags[UNLESS_BUG(*found != 0, *found)] = 1;
}
