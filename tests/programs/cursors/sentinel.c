/* Blanks are skipped without a test of the end, since a newline is known to follow. */
#include "../support/common.h"

#include <memprove.h>

static const char *after_line(const char *at, const char *end)
{
    for (; at < end; at++)
        if (*at == '\n')
            return at + 1;
    return UNLESS_BUG(NULL, end);
}

int main(void)
{
    size_t size = (size_t)input_between(3, 1 << 30);
    char *text = allocate(size);
    memprove_fill_arbitrary(text, size);
    const char *word = after_line(text, text + size);
    if (word && word < text + size && after_line(word, text + size))
        while (*word == ' ') /* expect(BUG): out-of-bounds */
            word++;
    free(text);
}
