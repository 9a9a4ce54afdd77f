/* The second file of linking.c. */
extern int items[], order;
int *const second_item = &items[1];
static int own = 2;

int other_own(void)
{
    return own;
}

int other_name(void) __attribute__((alias("other_own")));

int chosen(void)
{
    return 2;
}

int rand(void)
{
    return 4;
}

__attribute__((constructor(101))) static void first(void)
{
    order = order * 10 + 1;
}
