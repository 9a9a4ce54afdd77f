/* A helper that runs once for all its callers sees the globals of the function that it is given.
 * options: --search abstract
 */
#include "../support/common.h"

static int marks[4], chosen;

static void mark(void)
{
    marks[chosen] = 1; // expect(BUG): out-of-bounds
}

static void (*step)(void) = mark;

static void repeat(void)
{
    while (input())
        step();
}

int main(void)
{
    repeat();
    chosen = UNLESS_BUG(3, 4);
    repeat();
}
