/* The ends of a list of at least two nodes differ, however long it is. */
#include "../support/list.h"

int main(void)
{
    struct item *last = prepend(NULL, 0), *first = UNLESS_BUG(prepend(last, 0), last);
    while (input())
        first = prepend(first, 0);
    assert(first != last); /* expect(BUG): assertion */
    free_list(first);
}
