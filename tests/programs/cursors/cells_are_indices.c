/* Each cell holds the index of another, and a walk follows them.
 * options: --malloc-never-fails
 */
#include <stdlib.h>

#include <memprove.h>

int main(void)
{
    size_t count = (size_t)memprove_input("count", 20, 0) + 1, at = 0;
    size_t *next = calloc(count, sizeof *next);
    while (memprove_input("links", 1, 0)) {
        size_t from = (size_t)memprove_input("from", 32, 0);
        size_t to = (size_t)memprove_input("to", 32, 0);
#ifdef BUG
        if (from < count && to <= count)
#else
        if (from < count && to < count)
#endif
            next[from] = to;
    }
    while (memprove_input("walks", 1, 0))
        at = next[at]; /* expect(BUG): out-of-bounds */
    free(next);
}
