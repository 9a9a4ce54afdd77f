/* Messages go to standard error, so that standard output holds nothing but the report. */
#include "run/console.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

void complain(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fputs("memprove: ", stderr);
    vfprintf(stderr, format, arguments);
    fputs("\n", stderr);
    va_end(arguments);
}

bool save_and_free(const char *path, text *contents)
{
    const char *failure = NULL;
    if (path)
        failure = save_file(path, contents);
    else if (!write_fully(STDOUT_FILENO, contents->items, contents->count))
        failure = strerror(errno);
    if (failure)
        complain("cannot write %s: %s", path ? path : "to standard output", failure);
    vec_free(contents);
    return !failure;
}

bool is_capable_terminal(int file)
{
    const char *terminal = getenv("TERM");
    return isatty(file) && !(terminal && strcmp(terminal, "dumb") == 0);
}
