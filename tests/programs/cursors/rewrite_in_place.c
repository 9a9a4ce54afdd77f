/* Escapes are removed from a string in place. What is written may be 0, but the last 0 stays.
 * options: --malloc-never-fails
 */
#include <stdlib.h>

#include <memprove.h>

int main(void)
{
    size_t length = (size_t)memprove_input("length", 40, 0);
    char *text = malloc(length + 1);
    memprove_fill_nonzero(text, length, 1);
    text[length] = 0;
    char *to = text;
    for (const char *from = text; *from; from++) { /* expect(BUG): out-of-bounds */
#ifdef BUG
        if (*from == '^')
#else
        if (*from == '^' && from[1])
#endif
            *to++ = (char)(*++from ^ 0x40);
        else
            *to++ = *from;
    }
    *to = 0;
    free(text);
}
