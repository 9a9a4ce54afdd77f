/* A result that no caller could use is no proof.
 * verdict(BUG): unknown
 * reason: memory that is gone
 */
#include "../support/common.h"

char *first_half(void)
{
    char *text = allocate(8), *half = memcpy(allocate(4), memset(text, 0, 8), 4);
    free(text);
    return UNLESS_BUG(half, (free(half), text));
}
