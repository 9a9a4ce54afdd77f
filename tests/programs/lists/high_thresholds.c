/* The verdict does not depend on when nodes fold.
 * options: --thresholds 4,4,6
 */
#include "../support/list.h"

int main(void)
{
    struct item *list = any_list();
    if (list && UNLESS_BUG(list->next, 1))
        list->next->key = 0; /* expect(BUG): null-deref */
    free_list(list);
}
