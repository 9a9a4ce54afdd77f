/* A stream may fail to open, and is gone once it is closed. */
#include "../support/common.h"

#include <stdio.h>

int main(void)
{
    char header[16];
    FILE *file = fopen("/dev/null", "r");
    if (!file)
        return 1;
    size_t count = fread(header, 1, sizeof header - 1, file);
    header[count] = 0;
    fclose(file);
#ifdef BUG
    return feof(file); /* expect(BUG): use-after-free */
#endif
}
