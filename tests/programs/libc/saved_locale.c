/* The name of a locale must be copied to outlast the next change.
 * assumes: using UTF-8
 */
#include "../support/common.h"

#include <locale.h>

int main(void)
{
    if (!setlocale(LC_ALL, "C.UTF-8"))
        return 1;
    char *name = setlocale(LC_NUMERIC, NULL), *copy = strdup(name);
    setlocale(LC_NUMERIC, "C");
    setlocale(LC_NUMERIC, UNLESS_BUG(copy, name)); /* expect(BUG): use-after-free */
    free(copy);
}
