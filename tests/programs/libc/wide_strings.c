/* A wide string's size is not its length. */
#include "../support/common.h"

#include <wchar.h>

int main(void)
{
    const wchar_t *text = input() ? L"wide" : L"wider";
    wchar_t *copy = allocate((wcslen(text) + 1) * UNLESS_BUG(sizeof *copy, 1));
    wcscpy(copy, text); /* expect(BUG): out-of-bounds */
    free(copy);
}
