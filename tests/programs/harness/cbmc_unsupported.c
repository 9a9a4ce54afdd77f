/* What memprove does not know of CBMC's dialect makes the verdict unknown once it is reached. */
int nondet_int(void);

/* clang-format off */
static int half(int n)
    __CPROVER_requires(n >= 0)
    __CPROVER_ensures(__CPROVER_return_value <= n)
    __CPROVER_assigns()
{
    return n / 2;
}

int main(void)
{
    int cells[4] = {0};
#ifdef FUNCTION
    /* verdict(FUNCTION): unknown
     * reason(FUNCTION): contract of half */
    half(nondet_int());
#endif
#ifdef LOOP
    /* verdict(LOOP): unknown
     * reason(LOOP): __CPROVER_loop_invariant */
    for (int i = 0; i < 4; i++)
        __CPROVER_assigns(i, cells)
        __CPROVER_loop_invariant(i <= 4)
    {
        cells[i] = i;
    }
#endif
#ifdef UNCHECKED
    /* verdict(UNCHECKED): unknown
     * reason(UNCHECKED): pointer checks off */
#pragma CPROVER check push
#pragma CPROVER check disable "pointer"
    cells[0] = cells[nondet_int()];
#pragma CPROVER check pop
#endif
#ifdef NAME
    /* verdict(NAME): unknown
     * reason(NAME): __CPROVER_is_fresh */
    __CPROVER_assume(__CPROVER_is_fresh(cells, 4));
#endif
    return cells[0];
}
