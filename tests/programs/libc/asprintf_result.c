/* asprintf allocates its result. */
#include "../support/common.h"

int asprintf(char **text, const char *format, ...);

int main(void)
{
    char *text;
    if (asprintf(&text, "%s-%u", "id", 12) < 0)
        return 1;
    assert(text[UNLESS_BUG(5, 6)] == 0); /* expect(BUG): out-of-bounds */
    free(text);
}
