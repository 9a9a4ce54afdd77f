/* Assumptions and assertions without prototypes take conditions of any width, and uninitialised
 * locals and nondet_ functions are inputs.
 * options: --entry harness
 */
#include <stdint.h>
#include <stdlib.h>

struct extent {
    uint64_t start, length, spare;
};
struct extent nondet_extent(void);
_Bool nondet_flag(void);

static int calls;

void harness(void)
{
    __CPROVER_assert(calls++ == 0, "globals begin as they are initialised");
    __CPROVER_size_t size;
    __CPROVER_assume(size & 0xf00000000);
    __CPROVER_assert(size > UINT32_MAX, "the high bits count");
    __CPROVER_assume(size < (uint64_t)1 << 40);
    char *block = malloc(size);
    __CPROVER_assume(block);
    struct extent part = nondet_extent();
    __CPROVER_assume(part.start < size && part.length > 0);
#ifndef OVERFLOW
    __CPROVER_assume(part.length <= size - part.start);
#endif
    block[part.start + (part.length - 1)] = 1; /* expect(OVERFLOW): out-of-bounds */
    __CPROVER_bool flag = nondet_flag();
    int number = nondet_undeclared();
    __CPROVER_cover(flag);
    __CPROVER_postcondition(flag <= 1, "a _Bool has two values");
#ifdef ASSERTION
    assert(!flag || number != -7); /* expect(ASSERTION): assertion */
#endif
    free(block);
}
