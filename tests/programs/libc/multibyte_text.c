/* In the user's locale a character may take several bytes. */
#include "../support/common.h"

#include <limits.h>
#include <locale.h>
#include <wchar.h>

int main(int argc, char **argv)
{
    setlocale(LC_CTYPE, "");
    mbstate_t state = {0};
    char bytes[UNLESS_BUG(MB_LEN_MAX, 1)];
    wchar_t character = 0;
    const char *word = argv[argc - 1];
    size_t count = mbrtowc(&character, word, MB_CUR_MAX, &state);
    if (count > MB_LEN_MAX || word[count] != 0)
        return 1;
    return wctomb(bytes, character) < 0; /* expect(BUG): out-of-bounds */
}
/* slow(BUG): */
