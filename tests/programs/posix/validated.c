/* A text that matches a pattern has what the pattern asks for, so no finding may say otherwise. */
#include <fnmatch.h>
#include <regex.h>
#include <string.h>
#include <unistd.h>

int main(void)
{
    char text[4] = {0};
    regex_t expression;
    if (read(0, text, 3) < 0 || regcomp(&expression, "^[a-z]+:", REG_EXTENDED | REG_NOSUB) != 0)
        return 1;
    if (regexec(&expression, text, 0, NULL, 0) == 0)
        *strchr(text, ':') = 0;
    regfree(&expression);
#ifdef BUG
    if (fnmatch("*[.,]c", text, 0) == 0)
#else
    if (fnmatch("*.c", text, 0) == 0)
#endif
        *strchr(text, '.') = 0; /* expect(BUG): null-deref */
}
