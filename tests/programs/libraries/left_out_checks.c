/* A check of the arguments that the build leaves out is still a rule for callers.
 * options: --entry stack_peek
 * options(OTHER_RULE): --entry stack_peek_anywhere
 * verdict(OTHER_RULE): unsafe
 * verdict: unknown
 * reason: `CHECK_ARGUMENT`, which this build leaves out
 * verdict(TURNED_ON): safe
 */
#include "../support/common.h"

#ifdef TURNED_ON
#define CHECK_ARGUMENT(condition) assert(condition)
#else
#define CHECK_ARGUMENT(condition) ((void)0)
#endif

struct stack {
    int cells[4];
};

struct stack *stack_new(void)
{
    return memset(allocate(sizeof(struct stack)), 0, sizeof(struct stack));
}

int stack_peek(const struct stack *stack, int depth)
{
    CHECK_ARGUMENT(depth < 4);
    return depth < 0 ? 0 : stack->cells[depth];
}

int stack_peek_anywhere(const struct stack *stack, int depth)
{
    CHECK_ARGUMENT(stack != NULL);
    return depth < 0 ? 0 : stack->cells[depth]; /* expect(OTHER_RULE): out-of-bounds */
}
