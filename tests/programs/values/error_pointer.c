/* The last page of addresses encodes errors, and no block lies there. */
#include "../support/common.h"

static int *create(void)
{
    int *value = malloc(sizeof *value);
    return value ? value : (int *)(intptr_t)-12;
}

int main(void)
{
    int *value = create();
    if (UNLESS_BUG((uintptr_t)value >= (uintptr_t)-4095, value == NULL))
        return (int)(intptr_t)value;
    free(value); /* expect(BUG): invalid-free */
}
