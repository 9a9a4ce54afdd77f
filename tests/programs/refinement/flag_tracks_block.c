/* A state number says whether the block exists, and a join that mixes the states loses that. */
#include "../support/common.h"

int main(void)
{
    int state = 10;
    char *block = NULL;
    while (input()) {
        if (state == 10) {
            block = allocate(1);
            state = 30;
        } else if (state == 30) {
            free(block); /* expect(BUG): double-free */
            state = 20;
        } else {
            state = UNLESS_BUG(10, 30);
        }
    }
    if (state == 30)
        exit(0);
}
