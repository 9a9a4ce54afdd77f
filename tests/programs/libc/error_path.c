/* Neither errno's open value nor its text keeps a fault on an error path from being confirmed. */
#include "../support/common.h"

#include <errno.h>
#include <stdio.h>

int main(void)
{
    char message[UNLESS_BUG(64, 16)];
    FILE *file = fopen("settings", "r");
    if (file)
        return fclose(file);
    sprintf(message, "settings: %s", strerror(errno)); /* expect(BUG): out-of-bounds */
    return puts(message);
}
