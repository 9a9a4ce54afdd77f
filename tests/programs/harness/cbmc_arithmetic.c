/* Overflow predicates work in the operands' type, and an uninterpreted function is known only to be
 * a function. */
#include <limits.h>
#include <stdint.h>

#define CHECK(condition) __CPROVER_assert(condition, #condition)

int nondet_int(void);
unsigned __CPROVER_uninterpreted_hash(const void *key, int seed);

int main(void)
{
    int a = nondet_int(), b = nondet_int();
    uint8_t small = 200;
    CHECK(__CPROVER_overflow_plus(a, 1) == (a == INT_MAX));
    CHECK(__CPROVER_overflow_minus((unsigned)a, 1) == (a == 0));
    CHECK(__CPROVER_overflow_unary_minus(a) == (a == INT_MIN));
    CHECK(!__CPROVER_overflow_mult(small, small) && __CPROVER_overflow_mult(UINT64_MAX, 2));
    CHECK(__CPROVER_overflow_shl(1, 31) && !__CPROVER_overflow_shl(1U, 31));

    char keys[2], other;
    unsigned first = __CPROVER_uninterpreted_hash(keys, a);
    CHECK(a != b || first == __CPROVER_uninterpreted_hash(keys, b));
#ifdef SEED
    CHECK(first == __CPROVER_uninterpreted_hash(keys, b)); /* expect(SEED): assertion */
#endif
#ifdef OBJECT
    CHECK(first == __CPROVER_uninterpreted_hash(&other, a)); /* expect(OBJECT): assertion */
#endif
#ifdef COLLIDES
    CHECK(first != __CPROVER_uninterpreted_hash(keys + 1, a)); /* expect(COLLIDES): assertion */
#endif
    return 0;
}
