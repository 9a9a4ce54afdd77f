/* Switches with ranges and fall-through, computed gotos, and values that depend on the path. */
#include <assert.h>

int __VERIFIER_nondet_int(void);

static int classify(int number)
{
    int class = 0;
    switch (number) {
    case -1:
        class ++;
        __attribute__((fallthrough));
    case 1 ... 4:
        class ++;
        break;
    case 1000 ... 9999:
        return 7;
    default:
        class = 9;
    }
    return class;
}

static int run(const unsigned char *code)
{
    static void *const operations[] = {&&stop, &&add, &&twice};
    int value = 0;
    goto *operations[*code++];
add:
    value++;
    goto *operations[*code++];
twice:
    value *= 2;
    goto *operations[*code++];
stop:
    return value;
}

int main(void)
{
    assert(classify(-1) == 2 && classify(3) == 1 && classify(5000) == 7 && classify(0) == 9);
    assert(run((const unsigned char[]){1, 2, 1, 2, 0}) == 6);
    int any = __VERIFIER_nondet_int();
    int is_small = any > 0 && any < 5;
    assert(is_small == (classify(any) == 1));
    return 0;
}
