/* Indices wrap around a ring of any capacity, by a remainder.
 * options: --malloc-never-fails
 */
#include <stdlib.h>

#include <memprove.h>

int main(void)
{
    size_t capacity = (size_t)memprove_input("capacity", 32, 0) + 1, head = 0, used = 0;
    char *ring = malloc(capacity);
    while (memprove_input("more", 1, 0)) {
        if (used < capacity && memprove_input("puts", 1, 0)) {
#ifdef BUG
            ring[head + used++ % capacity] = 1; /* expect(BUG): out-of-bounds */
#else
            ring[(head + used++) % capacity] = 1;
#endif
        } else if (used) {
            ring[head] = 0;
            head = (head + 1) % capacity;
            used--;
        }
    }
    free(ring);
}
