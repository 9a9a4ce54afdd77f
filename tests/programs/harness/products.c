/* An item lies within an array whatever the size of the items is. */
#include <stdlib.h>
#include <string.h>

size_t nondet_size(void);

int main(void)
{
    size_t count = nondet_size(), item_size = nondet_size(), index = nondet_size();
    __CPROVER_assume(index < count);
#ifndef WRAPS
    __CPROVER_assume(!__CPROVER_overflow_mult(count, item_size));
#else
    __CPROVER_assume(item_size == 16 && count == (size_t)-1 / 16 + 1);
#endif
    char *items = __CPROVER_allocate(count * item_size, 1), *item = items + index * item_size;
    memset(item, 1, item_size); /* expect(WRAPS): out-of-bounds */
#ifdef ONE_MORE
    size_t rest = count - index;
#else
    size_t rest = count - index - 1;
#endif
    memmove(item, item + item_size, rest * item_size); /* expect(ONE_MORE): out-of-bounds */
    free(items);
    return 0;
}
