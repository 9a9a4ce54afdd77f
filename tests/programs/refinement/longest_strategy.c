/* The other strategy reaches the same verdicts.
 * options: --refinement longest
 */
#include "../support/list.h"

int main(void)
{
    struct item *list = any_list();
    for (int i = 0; i < UNLESS_BUG(5, 4); i++)
        list = prepend(list, 0);
    list->next->next->next->next->key = 1; /* expect(BUG): null-deref */
    free_list(list);
}
