/* The variables that describe the time zone. tzset and each call on local time set them, so they
 * are guesses from the start, as if TZ never changed. */
#include "posix.h"

extern char *__tzname[2];
extern long __timezone;
extern int __daylight;

void __memprove_initialise___tzname(void)
{
    __tzname[0] = __memprove_stand_in_string(GUESSED_IN(0, LONGEST_NAME));
    __tzname[1] = __memprove_stand_in_string(GUESSED_IN(0, LONGEST_NAME));
}

void __memprove_initialise___timezone(void)
{
    enum { DAY = 86400 };
    __timezone = (long)GUESSED_IN(0, 4 * DAY) - 2 * DAY;
}

void __memprove_initialise___daylight(void)
{
    __daylight = (int)memprove_guess(1);
}

void tzset(void)
{
}
