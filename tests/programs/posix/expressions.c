/* A match lies inside its subject, and a group that it leaves out has the offset -1. */
#include <regex.h>
#include <stdlib.h>

#ifdef OPTIONAL
#define PATTERN "([a-z]+)(=[0-9])?"
#else
#define PATTERN "([a-z]+)(=[0-9])"
#endif

int main(void)
{
    regex_t expression;
    regmatch_t groups[3];
    const char *text = getenv("SETTING");
    if (!text || regcomp(&expression, PATTERN, REG_EXTENDED) != 0)
        return 1;
    int sign = 0;
#ifdef FEW
    if (regexec(&expression, text, 4, groups, 0) == 0) /* expect(FEW): out-of-bounds */
#else
    if (regexec(&expression, text, 3, groups, 0) == 0)
#endif
        sign = text[groups[2].rm_so]; /* expect(OPTIONAL): out-of-bounds */
#ifndef LEAK
    regfree(&expression);
#endif
    return sign;
} /* expect(LEAK): leak */
