/* A tree of any size keeps its keys until tdestroy hands them back.
 * assumes: tsearch gets is a consistent order
 */
#define _GNU_SOURCE
#include <search.h>
#include <stdlib.h>

static int compare(const void *first, const void *second)
{
    return *(const int *)first - *(const int *)second; /* expect(BUG): use-after-free */
}

int main(void)
{
    void *root = NULL;
    while (rand()) {
        int *key = malloc(sizeof *key);
        if (!key)
            break;
        *key = rand();
        int **node = tsearch(key, &root, compare);
#ifdef BUG
        free(key);
#else
        if (!node || *node != key)
            free(key);
#endif
    }
#ifdef BUG
    _Exit(0);
#endif
    tdestroy(root, free);
}
