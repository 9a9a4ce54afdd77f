/* An array's pointers may be forgotten only while no unseen code can write through them.
 * verdict(WRITTEN): unknown
 * options(WRITTEN): --search abstract --timeout 1
 */
#include <memprove.h>

void update(int **cells);

int main(void)
{
    int index = 0, other = 0, table[4] = {0};
    unsigned count = (unsigned)memprove_input("count", 20, 0) + 1;
    int **cells = memprove_allocate(count * sizeof *cells, 8, MEMPROVE_NEVER_LEAKS);
    for (unsigned i = 0; i < count; i++) {
#ifdef WRITTEN
        cells[i] = &index;
#else
        cells[i] = &other;
#endif
    }
    update(cells);
    return count > 1000 ? table[index] : other;
}
