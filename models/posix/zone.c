/* The variables that describe the time zone. tzset and each call on local time set them, so they
 * are guesses from the start, as if TZ never changed. */
#include "posix.h"

extern char *tzname[2];
extern long timezone;
extern int daylight;

void __memprove_initialise_tzname(void)
{
    tzname[0] = __memprove_stand_in_string(GUESSED_IN(0, LONGEST_NAME));
    tzname[1] = __memprove_stand_in_string(GUESSED_IN(0, LONGEST_NAME));
}

void __memprove_initialise_timezone(void)
{
    enum { DAY = 86400 };
    timezone = (long)GUESSED_IN(0, 4 * DAY) - 2 * DAY;
}

void __memprove_initialise_daylight(void)
{
    daylight = (int)memprove_guess(1);
}

void tzset(void)
{
}
