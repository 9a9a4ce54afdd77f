/* An overflow is reported in errno. */
#include "../support/common.h"

#include <errno.h>

int main(void)
{
    errno = 0;
    strtol(UNLESS_BUG("99", "99999999999999999999"), NULL, 10);
    assert(errno != ERANGE); /* expect(BUG): assertion */
}
