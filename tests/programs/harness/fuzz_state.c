/* A fuzz target runs many times in one process, so what it keeps in globals matters. */
#include <stdint.h>
#include <stdlib.h>

static uint8_t *history;
static unsigned count;
static const uint8_t *previous;

int LLVMFuzzerInitialize(int *argc, char ***argv)
{
    history = calloc(3, 1);
    if (!history || *argc < 1 || !(*argv)[0][0])
        abort();
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size == 0)
        return 0;
#ifndef FULL
    count %= 3;
#endif
    history[count++] = data[0]; /* expect(FULL): out-of-bounds */
#ifdef KEPT
    if (previous && *previous == 1) /* expect(KEPT): use-after-free */
        return -1;
#endif
    previous = data;
    return 0;
}
