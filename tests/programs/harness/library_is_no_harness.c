/* A function that merely shares a program with a harness is still called at any time. */
static int cells[2], used;

int next_cell(void)
{
#ifndef BUG
    if (used < 0 || used >= 2)
        return -1;
#endif
    return cells[used++]; /* expect(BUG): out-of-bounds */
}

void harness(void)
{
    __CPROVER_assume(nondet_int());
    __CPROVER_assert(next_cell() == 0 && used == 1, "the first call finds the first cell");
}
