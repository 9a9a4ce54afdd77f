/* Only the start of a heap block, or NULL, can be freed. */
#include "../support/common.h"

static int global;

int main(void)
{
    int local, *block = allocate(2 * sizeof *block);
    free(NULL);
#if defined INSIDE
    free(block + 1); /* expect(INSIDE): invalid-free */
#elif defined STACK
    free(&local); /* expect(STACK): invalid-free */
#elif defined GLOBAL
    free(&global); /* expect(GLOBAL): invalid-free */
#endif
    free(block);
}
