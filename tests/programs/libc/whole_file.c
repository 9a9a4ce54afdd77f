/* At the end of the file the last read fell short, so there is room for a terminator. */
#include "../support/common.h"

#include <stdio.h>

int main(void)
{
    size_t length = 0, capacity = 16;
    char *text = allocate(capacity);
    for (;;) {
        length += fread(text + length, 1, capacity - length, stdin);
        if (feof(stdin) || ferror(stdin) || UNLESS_BUG(0, capacity > 20))
            break;
        char *larger = realloc(text, capacity += 16);
        if (!larger)
            abort();
        text = larger;
    }
    text[length] = 0; /* expect(BUG): out-of-bounds */
    free(text);
}
