/* Questions about pointers have exact answers, and never fault. */
#include <stdlib.h>
#include <string.h>

#define CHECK(condition) __CPROVER_assert(condition, #condition)

size_t nondet_size(void);

static void clear(char *to, size_t count)
{
    __CPROVER_precondition(__CPROVER_w_ok(to, count), "room"); /* expect(SHORT): assertion */
    memset(to, 0, count);
}

int main(void)
{
    size_t size = nondet_size(), at = nondet_size();
    int local[2] = {0};
    char *block = malloc(size);
    __CPROVER_assume(at < size);
    if (!block) {
        CHECK(!__CPROVER_r_ok(block, 0) && !__CPROVER_POINTER_OBJECT(block));
        return 0;
    }
    CHECK(__CPROVER_OBJECT_SIZE(block + at) == size && __CPROVER_POINTER_OFFSET(block + at) == at);
    CHECK(__CPROVER_same_object(block, block + size) && !__CPROVER_same_object(block, local));
    CHECK(__CPROVER_rw_ok(local + 1) && !__CPROVER_r_ok(local + 2) && !__CPROVER_r_ok(local - 1));
    CHECK(__CPROVER_r_ok("ab", 3) && !__CPROVER_w_ok("ab", 1) && !__CPROVER_r_ok(local, -1));
    CHECK(__CPROVER_DYNAMIC_OBJECT(block) && !__CPROVER_DYNAMIC_OBJECT(local));
#ifdef SHORT
    clear(block + at, size - at + 1);
#endif
    clear(block + at, size - at);
    __CPROVER_havoc_slice(local, sizeof *local);
    CHECK(local[1] == 0);
#ifdef HAVOC
    __CPROVER_havoc_object(local + 1);
    CHECK(local[1] != 5 || local[0] != 6); /* expect(HAVOC): assertion */
#endif
#ifdef ARBITRARY
    /* verdict(ARBITRARY): unknown
     * reason(ARBITRARY): never given an object */
    char *anywhere;
    __CPROVER_assume(__CPROVER_r_ok(anywhere, 1));
#endif
    free(block);
    CHECK(!__CPROVER_r_ok(block, 1));
    return 0;
}
