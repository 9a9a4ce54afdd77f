/* A line has no newline but its last character, and may lack even that. */
#include "../support/common.h"

#include <stdio.h>

int main(void)
{
    char line[6];
    if (!fgets(line, sizeof line, stdin))
        return 1;
    char *end = strchr(line, '\n');
    if (UNLESS_BUG(end != NULL, 1))
        assert(end[1] == 0); /* expect(BUG): null-deref */
}
