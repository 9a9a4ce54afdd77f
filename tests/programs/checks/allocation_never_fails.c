/* The option removes the failing outcome of each allocator.
 * options: --malloc-never-fails
 */
#include "../support/common.h"

int main(void)
{
    char *bytes = realloc(calloc(2, 2), 8), *name = strdup("x");
    bytes[7] = name[1];
    free(bytes);
    free(name);
}
