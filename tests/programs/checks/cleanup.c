/* A block that a global holds does not leak, but the cleanup check wants it freed.
 * options(BUG): --check leak,cleanup
 */
#include "../support/common.h"

static char *cache;

int main(void)
{
    cache = malloc(4); /* expect(BUG): not-freed */
    exit(0);
}
