/* Only a full array shows the error, and only the library's own functions tell how large it is. */
#include "../support/common.h"

struct stack {
    int *items;
    size_t size, capacity;
};

struct stack *stack_new(void)
{
    struct stack *stack = allocate(sizeof *stack);
    *stack = (struct stack){allocate(4 * sizeof(int)), 0, 4};
    return stack;
}

void stack_push(struct stack *stack, int item)
{
    if (stack->size < stack->capacity)
        stack->items[stack->size++] = item;
}

void stack_drop_bottom(struct stack *stack)
{
    if (stack->size == 0)
        return;
    size_t moved = UNLESS_BUG(stack->size - 1, stack->size);
    memmove(stack->items, stack->items + 1, moved * sizeof(int)); /* expect(BUG): out-of-bounds */
    stack->size--;
}

void stack_free(struct stack *stack)
{
    free(stack->items);
    free(stack);
}
/* slow(BUG): */
