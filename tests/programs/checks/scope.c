/* A local dies with its block, and with its function. */
#include "../support/common.h"

static int *address_of_local(void)
{
    int local = 1, *address = &local;
    return address;
}

int main(void)
{
    int outer = 0, *pointer = &outer;
    {
        int inner = 0;
        pointer = UNLESS_BUG(pointer, &inner);
    }
    *pointer = 1; /* expect(BUG): use-after-scope */
#ifdef RETURNED
    return *address_of_local(); /* expect(RETURNED): use-after-scope */
#endif
}
