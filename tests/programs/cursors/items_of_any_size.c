/* A table of any number of items of any size. An item is found by `index * size`.
 * options: --malloc-never-fails
 */
#include <stdlib.h>
#include <string.h>

#include <memprove.h>

int main(void)
{
    size_t size = (size_t)memprove_input("size", 10, 0);
    size_t capacity = (size_t)memprove_input("capacity", 20, 0), count = 0;
    char *items = malloc(capacity * size);
    while (memprove_input("more", 1, 0)) {
#ifdef BUG
        if (count <= capacity)
#else
        if (count < capacity)
#endif
            memset(items + count++ * size, 1, size); /* expect(BUG): out-of-bounds */
    }
    free(items);
}
