/* The loader calls a library's constructors, also those that it lists in .init_array itself.
 * examines: prepare
 * examines: enlist
 */
#include "../support/common.h"

static int slots[2], used;

__attribute__((constructor)) static void prepare(void)
{
    slots[used++] = 1;
}

static void enlist(void)
{
    slots[used + UNLESS_BUG(0, 1)] = 2; /* expect(BUG): out-of-bounds */
}

__attribute__((section(".init_array"), used)) static void (*const row)(void) = enlist;

int first_slot(void)
{
    return slots[0];
}
