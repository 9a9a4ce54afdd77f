/* On-demand memory can be freed, once. */
#include "../support/common.h"

void *ext_allocation(void);

int main(void)
{
    int **outer = ext_allocation(), *inner = *outer;
    *inner = 1;
    free(inner);
#ifdef BUG
    return **outer; /* expect(BUG): use-after-free */
#endif
}
