/* Without main, the fuzz target is the entry. It runs after its set-up, and gets exactly `size`
 * bytes. */
#include <stdint.h>
#include <stdlib.h>

static unsigned header_size = 2;

int unrelated(int *cells, int index)
{
    return cells[index];
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size < header_size || data[0] != 'T')
        return 0;
    size_t length = data[1], sum = 0;
#ifdef BUG
    if (length > size)
#else
    if (length > size - header_size)
#endif
        return 0;
    for (size_t i = 0; i < length; i++)
        sum += data[header_size + i]; /* expect(BUG): out-of-bounds */
    return sum == 1 ? -1 : 0;
}
