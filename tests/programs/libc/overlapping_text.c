/* Terminators and padding count when a string is copied or printed within its array. */
#include "../support/common.h"

#include <stdio.h>

int main(void)
{
    char text[16] = "head....ab", line[16] = "......ab";
    strncpy(text, text + 8, UNLESS_BUG(8, 9));              /* expect(BUG): overlap */
    sprintf(line, UNLESS_BUG("%s123", "%s1234"), line + 6); /* expect(BUG): overlap */
    return text[0] + line[0];
}
