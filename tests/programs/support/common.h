/* What the test programs share: inputs, an allocator that does not return NULL, and the choice
 * between a right and a wrong expression. */
#include <assert.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

int __VERIFIER_nondet_int(void);
unsigned __VERIFIER_nondet_uint(void);
char __VERIFIER_nondet_char(void);
void __VERIFIER_assume(int condition);

#define input __VERIFIER_nondet_int

#ifdef BUG
#define UNLESS_BUG(right, wrong) (wrong)
#else
#define UNLESS_BUG(right, wrong) (right)
#endif

static inline int input_between(int low, int high)
{
    int value = input();
    __VERIFIER_assume(low <= value && value <= high);
    return value;
}

static inline void *allocate(size_t size)
{
    void *block = malloc(size);
    if (!block)
        abort();
    return block;
}
