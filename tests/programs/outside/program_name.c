/* Diagnostics start with the program's name, which the program may replace. glibc has two
 * names for each of its forms. */
#define _GNU_SOURCE
#include <err.h>
#include <errno.h>
#include <error.h>
#include <stdlib.h>
#include <string.h>

extern char *__progname, *__progname_full;

int main(void)
{
    char *name = strdup("tool");
    __progname = __progname_full = "first";
    program_invocation_name = program_invocation_short_name = name;
    warnx("started");
    error(0, 0, "started");
    if (__progname != name || __progname_full != name)
        free(name);
    free(name);
#ifdef WARN
    warnx("done"); // expect(WARN): use-after-free
#elif defined ERROR
    error(0, 0, "done"); // expect(ERROR): use-after-free
#endif
}
