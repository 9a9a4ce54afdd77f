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
    int n = nondet_int();
    __CPROVER_assume(n > 0 ==> n > 1 ==> n == 3);
    __CPROVER_assert(n <= 1 || n == 3, "a ==> b is no part of the string");
#ifdef IMPLICATION
    __CPROVER_assert(n < 0 ==> n == -1, "only one case"); /* expect(IMPLICATION): assertion */
#endif
#ifdef QUANTIFIER
    /* verdict(QUANTIFIER): unknown
     * reason(QUANTIFIER): __CPROVER_forall */
    __CPROVER_assume(__CPROVER_forall {
        int i; (0 <= i && i < 4) ==> cells[i] == 1
    });
#endif
#ifdef NAME
    /* verdict(NAME): unknown
     * reason(NAME): __CPROVER_is_fresh */
    __CPROVER_assume(__CPROVER_is_fresh(cells, 4));
#endif
    return cells[0];
}
