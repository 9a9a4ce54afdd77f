/* argv has argc strings and then NULL. */
#include "../support/common.h"

int main(int argc, char **argv)
{
    if (argc >= UNLESS_BUG(2, 1))
        return argv[1][0]; /* expect(BUG): null-deref */
}
