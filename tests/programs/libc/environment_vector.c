/* environ ends with NULL, and the program's name is a string. */
#include "../support/common.h"

extern char **environ, *program_invocation_short_name;

int main(void)
{
    size_t total = strlen(program_invocation_short_name);
    if (environ[0] && environ[1])
        total += strlen(environ[1]);
#ifdef BUG
    free(environ); /* expect(BUG): invalid-free */
#endif
    return total == 0;
}
