/* A temporary file gives back what was written to it. */
#include "../support/common.h"

#include <stdio.h>

int main(void)
{
    char slots[13] = {0};
    int slot;
    FILE *file = tmpfile();
    if (!file)
        return 1;
    fprintf(file, "slot %d\n", UNLESS_BUG(12, 13));
    rewind(file);
    if (fscanf(file, "slot %d", &slot) == 1)
        slots[slot] = 1; /* expect(BUG): out-of-bounds */
    fclose(file);
    return slots[0];
}
