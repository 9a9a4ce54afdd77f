/* Every allocation may fail. */
#include "../support/common.h"

int main(void)
{
    int *value = malloc(sizeof *value);
    if (UNLESS_BUG(value != NULL, 1))
        *value = 1; /* expect(BUG): null-deref */
    free(value);
}
