/* The error needs a list of thirty nodes. */
#include "../support/list.h"

int main(void)
{
    char path[29];
    int depth = 0;
    struct item *list = any_list();
    for (struct item *item = list; item && UNLESS_BUG(depth < 29, 1); item = item->next)
        path[depth++] = 1; /* expect(BUG): out-of-bounds */
    free_list(list);
}
