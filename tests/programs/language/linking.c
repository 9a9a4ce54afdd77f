/* Several files form one program: statics stay apart, a strong definition beats a weak one and a
 * model, aliases and initialisers cross files, and constructors run by priority.
 * files: support/linking_other.c
 */
#include <assert.h>

extern int *const second_item;
int items[3] = {1, 2, 3};
int order;
static int own = 1;

int other_own(void);
int other_name(void);
int rand(void);

__attribute__((weak)) int chosen(void)
{
    return 1;
}

__attribute__((constructor(200))) static void second(void)
{
    order = order * 10 + 2;
}

int main(void)
{
    assert(own == 1 && other_own() == 2 && other_name() == 2);
    assert(chosen() == 2 && rand() == 4 && *second_item == 2 && order == 12);
    return 0;
}
