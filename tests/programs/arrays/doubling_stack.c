/* A stack grows by doubling, so its size never passes its capacity. */
#include "../support/common.h"

int main(void)
{
    size_t size = 0, capacity = 2;
    int *stack = allocate(capacity * sizeof *stack);
    while (input() && size < 1000000) {
        if (UNLESS_BUG(size == capacity, size > capacity)) {
            capacity *= 2;
            int *larger = realloc(stack, capacity * sizeof *stack);
            if (!larger)
                break;
            stack = larger;
        }
        stack[size++] = 0; /* expect(BUG): out-of-bounds */
    }
    free(stack);
}
