/* A block's variables and arrays of variable length end with it; alloca lasts until the return. */
#include <alloca.h>
#include <assert.h>

int __VERIFIER_nondet_int(void);

int main(void)
{
    int count = __VERIFIER_nondet_int() ? 3 : 5, *lasting, *fixed, *variable;
    {
        lasting = alloca(sizeof *lasting);
        int local = 1;
        fixed = &local;
        *lasting = *fixed;
    }
    {
        int items[count];
        variable = items;
        items[count - 1] = 2;
#ifdef PAST_THE_END
        items[count] = 2; /* expect(PAST_THE_END): out-of-bounds */
#endif
        assert(variable[count - 1] == 2);
    }
#ifdef FIXED
    *fixed = 3; /* expect(FIXED): use-after-scope */
#endif
#ifdef VARIABLE
    *variable = 3; /* expect(VARIABLE): use-after-scope */
#endif
    assert(*lasting == 1);
    return 0;
}
