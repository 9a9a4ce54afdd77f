/* The caller's format may print any text, and the copy of it must not be lost.
 * assumes: a format string from the caller
 */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

int log_line(const char *format, va_list arguments)
{
    char *line = malloc(80);
    if (!line)
        return -1;
#ifdef BUG
    if (!format)
        line = NULL; /* expect(BUG): leak */
    if (!line)
        return -1;
#endif
    vsnprintf(line, 80, format, arguments);
    puts(line);
    free(line);
    return 0;
}
