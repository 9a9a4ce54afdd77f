/* getline's buffer is the caller's to free, even if the first read fails. */
#include "../support/common.h"

#include <stdio.h>

int main(void)
{
    char *line = NULL;
    size_t capacity = 0;
    ssize_t length = getline(&line, &capacity, stdin);
    if (length > 0)
        line[length - 1] = line[length];
    if (UNLESS_BUG(1, length > 0))
        free(line);
    line = NULL; /* expect(BUG): leak */
}
