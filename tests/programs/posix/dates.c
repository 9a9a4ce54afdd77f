/* The present may be any month, and a date takes as much room as its format says. */
#include <stdlib.h>
#include <string.h>
#include <time.h>

int main(void)
{
#ifdef MONTHS
    char by_month[11];
#else
    char by_month[12];
#endif
    time_t now = time(NULL);
    const struct tm *date = localtime(&now);
    by_month[date->tm_mon] = 1; /* expect(MONTHS): out-of-bounds */

    char line[26], copy[sizeof "2000-01-01 00:00"];
    ctime_r(&now, line);
#ifdef NARROW
    ctime_r(&now, copy); /* expect(NARROW): out-of-bounds */
#endif
    strftime(line, sizeof line, "%F %R", date);
    strcpy(copy, line);
}
