/* A vector of strings of its own, under any sequence of pushes and pops.
 * options: --malloc-never-fails
 */
#include <stdlib.h>
#include <string.h>

#include <memprove.h>

int main(void)
{
    char **names = NULL;
    size_t count = 0, capacity = 0;
    while (memprove_input("more", 1, 0)) {
        if (memprove_input("pushes", 1, 0)) {
            if (count == capacity)
                names = realloc(names, (capacity += 8) * sizeof *names);
            names[count++] = strdup("name");
        } else if (count) {
            free(names[count - 1]); /* expect(BUG): double-free */
#ifdef BUG
            count -= count != 2;
#else
            count--;
#endif
        }
    }
    while (count--)
        free(names[count]); /* expect(BUG): double-free */
    free(names);
}
