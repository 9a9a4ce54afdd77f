/* What is declared unreachable must be so. */
#include "../support/common.h"

int main(void)
{
    switch (input_between(0, UNLESS_BUG(1, 2))) {
    case 0:
        return 3;
    case 1:
        exit(4);
    }
    __builtin_unreachable(); /* expect(BUG): invalid-deref */
}
