/* Each item names another by its index. A worklist has room for each item once.
 * options: --search pooled
 * verdict(BUG): unknown
 * reason(BUG): out-of-bounds */
#include "../support/common.h"

int main(void)
{
    int count = input_between(1, 100000), waiting = 0;
    int *partner = allocate(count * sizeof *partner), *work = allocate(count * sizeof *work);
    int *depth = allocate(count * sizeof *depth);
    for (int i = 0; i < count; i++) {
        partner[i] = input_between(0, count - 1);
        depth[i] = -1;
    }
    for (int item = input_between(0, count - 1); depth[item] == -1; item = partner[item]) {
        work[waiting] = item;
        depth[item] = UNLESS_BUG(waiting, waiting - 1);
        waiting++;
    }
    free(partner);
    free(work);
    free(depth);
}
