/* A pointer that is copied byte by byte is the same pointer. */
#include "../support/common.h"

int main(void)
{
    int *original = allocate(sizeof *original), *copy;
    for (size_t i = 0; i < sizeof copy; i++)
        ((char *)&copy)[i] = ((char *)&original)[i];
    free(copy);
#ifdef BUG
    *original = 0; /* expect(BUG): use-after-free */
#endif
}
