/* One pass measures a quoted text, and the next writes it. */
#define _GNU_SOURCE
#include "../support/common.h"

static char *quote(const char *text, int length)
{
    int size = 2;
    for (int i = 0; i < length; i++)
        size += text[i] == '"' ? 2 : (unsigned char)text[i] < UNLESS_BUG(32, 31) ? 4 : 1;
    char *quoted = allocate(size), *out = quoted;
    *out++ = '"';
    for (int i = 0; i < length; i++) {
        if (text[i] == '"') {
            out = mempcpy(out, "\\\"", 2); /* expect(BUG): out-of-bounds */
        } else if ((unsigned char)text[i] < 32) {
            out = mempcpy(out, "\\x00", 4); /* expect(BUG): out-of-bounds */
        } else {
            *out++ = text[i];
        }
    }
    *out = '"';
    return quoted;
}

int main(void)
{
    int length = input_between(1, 100000);
    char *text = allocate(length);
    for (int i = 0; i < length; i++)
        text[i] = input();
    free(quote(text, length));
    free(text);
}
