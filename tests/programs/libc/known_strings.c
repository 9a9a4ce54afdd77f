/* Functions of known strings have known results, in a proof too. */
#include "../support/common.h"

#include <ctype.h>
#include <stdio.h>

int main(void)
{
    while (input()) {
        char line[32] = "key";
        int number;
        strcat(line, " = -42;");
        assert(strcmp(line, "key = -42;") == 0 && strncmp(line, "kez", 3) < 0);
        assert(strchr(line, '=') == line + 4 && strstr(line, "42") == line + 7);
        assert(isalpha(line[0]) && toupper(line[1]) == 'E' && strspn(line, "eky") == 3);
        assert(sscanf(line, "%*s = %d", &number) == 1 && number == atoi(line + 5));
        assert(snprintf(line, 6, "%04x|%s", -number, "cut") == 8);
        assert(strcmp(line, UNLESS_BUG("002a|", "002a|cut")) == 0); /* expect(BUG): assertion */
    }
}
