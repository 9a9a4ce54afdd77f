/* One run goes on after a leak, and reports each distinct error once. */
#include "../support/common.h"

int main(void)
{
    char *block = allocate(4);
    do
        block = allocate(4); /* expect: leak */
    while (input());
    if (input())
        block[4] = 0; /* expect: out-of-bounds */
    free(block);
    if (input())
        free(block); /* expect: double-free */
}
