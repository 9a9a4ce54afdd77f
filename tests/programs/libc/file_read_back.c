/* The bytes of a file that the program wrote are no inputs, so they confirm nothing.
 * verdict: unknown
 * reason: not confirmed
 */
#include "../support/common.h"

#include <stdio.h>

int main(void)
{
    char slots[4] = {0};
    FILE *file = fopen("state", "w");
    if (!file || fputc(2, file) == EOF || fclose(file) != 0 || !(file = fopen("state", "r")))
        return 1;
    int slot = fgetc(file);
    fclose(file);
    return slot == EOF ? 1 : slots[slot];
}
