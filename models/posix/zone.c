/* The variables that describe the time zone. tzset makes guesses of them. */
#include "posix.h"

char *tzname[2] = {"GMT", "GMT"};
long timezone;
int daylight;

ALSO_NAMED(tzname, __tzname);
ALSO_NAMED(timezone, __timezone);
ALSO_NAMED(daylight, __daylight);

void tzset(void)
{
    enum { DAY = 86400 };
    tzname[0] = __memprove_library_string(GUESSED_IN(0, LONGEST_NAME));
    tzname[1] = __memprove_library_string(GUESSED_IN(0, LONGEST_NAME));
    timezone = (long)GUESSED_IN(0, 4 * DAY) - 2 * DAY;
    daylight = (int)memprove_guess(1);
}
