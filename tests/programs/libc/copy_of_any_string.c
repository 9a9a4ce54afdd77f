/* A copy needs room for the terminator. */
#include "../support/common.h"

int main(void)
{
    int length = input_between(0, 100000);
    char *text = allocate(length + 1);
    memset(text, 'a', length);
    text[length] = 0;
    char *copy = allocate(strlen(text) + UNLESS_BUG(1, 0));
    strcpy(copy, text); /* expect(BUG): out-of-bounds */
    assert(strlen(copy) == length);
    free(copy);
    free(text);
}
