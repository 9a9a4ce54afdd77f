/* memmove allows what memcpy does not. */
#include "../support/common.h"

int main(void)
{
    char bytes[16] = "abcdefghijklmno";
    int shift = input_between(1, 8);
    memmove(bytes + shift, bytes, 8);
    memcpy(bytes + shift, bytes, UNLESS_BUG(shift, 4)); /* expect(BUG): overlap */
}
