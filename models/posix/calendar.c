/* From seconds to dates and back. In UTC that is exact for known numbers. The first date made of
 * the present time has inputs for its fields, since the program may run at any time. All other
 * fields are stand-ins within their ranges. */
#include "posix.h"

enum { DAY = 86400, DAYS_IN_ERA = 146097, MARCH_OF_YEAR_0 = -719468 };

static long long floor_of(long long dividend, long long divisor)
{
    return dividend / divisor - (dividend % divisor < 0);
}

/* Years that start in March have their leap day last, and repeat after 400 of them. */
static long long days_before(long long year, long long month)
{
    long long months = year * 12 + month - 2;
    year = floor_of(months, 12);
    return MARCH_OF_YEAR_0 + year * 365 + floor_of(year, 4) - floor_of(year, 100) +
           floor_of(year, 400) + (153 * (months - year * 12) + 2) / 5;
}

static int compute_date(long long seconds, calendar *date)
{
    long long days = floor_of(seconds, DAY), rest = seconds - days * DAY;
    long long year = floor_of((days - MARCH_OF_YEAR_0) * 400, DAYS_IN_ERA) + 1;
    year -= days_before(year, 0) > days;
    year -= days_before(year, 0) > days;
    long long month = (days - days_before(year, 0)) / 31;
    month += days_before(year, month + 1) <= days;
    if (year - 1900 != (int)(year - 1900))
        return __memprove_refuse(EOVERFLOW);
    *date = (calendar){.second = rest % 60,
                       .minute = rest / 60 % 60,
                       .hour = rest / 3600,
                       .day = days - days_before(year, month) + 1,
                       .month = month,
                       .year = year - 1900,
                       .weekday = days + 4 - 7 * floor_of(days + 4, 7),
                       .day_of_year = days - days_before(year, 0),
                       .zone = "GMT"};
    return 0;
}

#define SOME(low, high) ((int)__memprove_approximate_between(low, high))

void __memprove_approximate_date(calendar *date)
{
    *date = (calendar){SOME(0, 60), SOME(0, 59),  SOME(0, 23),
                       SOME(1, 31), SOME(0, 11),  (int)memprove_approximate(32),
                       SOME(0, 6),  SOME(0, 365), .zone = "GMT"};
}

static void choose_present(calendar *date)
{
    enum { DAYS_SHORT_OF_31 = 0x110448 }; /* two bits for each month */
    date->second = (int)INPUT_BETWEEN("second", 0, 60);
    date->minute = (int)INPUT_BETWEEN("minute", 0, 59);
    date->hour = (int)INPUT_BETWEEN("hour", 0, 23);
    date->day = (int)INPUT_BETWEEN("day of the month", 1, 31);
    date->month = (int)INPUT_BETWEEN("month", 0, 11);
    date->weekday = (int)INPUT_BETWEEN("day of the week", 0, 6);
    memprove_assume(date->day + (DAYS_SHORT_OF_31 >> 2 * date->month & 3) <= 31);
}

/* TZ may give a zone any name, and an offset of a day and more. */
static void choose_zone(calendar *date)
{
    date->is_summer = (int)memprove_guess(1);
    date->offset = (long)GUESSED_IN(0, 4 * DAY) - 2 * DAY;
    date->zone = __memprove_library_string(GUESSED_IN(0, LONGEST_NAME));
}

/* It fails only if the year does not fit in an int. */
static calendar *break_down(long long seconds, calendar *date, int is_local)
{
    static char has_chosen_present;
    if (!is_local && memprove_is_constant(seconds) && seconds < 1LL << 58 && seconds > -(1LL << 58))
        return compute_date(seconds, date) ? NULL : date;
    if (!IS_KNOWN_TO(seconds <= 1LL << 55) || !IS_KNOWN_TO(seconds >= -(1LL << 55)))
        if (DOUBTFULLY("the year of a time may not fit in an int")) {
            memprove_assume((seconds > 1LL << 55) | (seconds < -(1LL << 55)));
            errno = EOVERFLOW;
            return NULL;
        }
    __memprove_approximate_date(date);
    if (IS_KNOWN_TO(seconds >= -(1LL << 31)) && IS_KNOWN_TO(seconds < 1LL << 34))
        date->year = SOME(1, 615);
    if (!has_chosen_present && __memprove_is_first_reading((long)seconds)) {
        has_chosen_present = 1;
        choose_present(date);
    }
    if (is_local)
        choose_zone(date);
    return date;
}

static calendar shared_date;

calendar *gmtime_r(const long *seconds, calendar *date)
{
    return break_down(*seconds, date, 0);
}

calendar *localtime_r(const long *seconds, calendar *date)
{
    return break_down(*seconds, date, 1);
}

calendar *gmtime(const long *seconds)
{
    return break_down(*seconds, &shared_date, 0);
}

calendar *localtime(const long *seconds)
{
    return break_down(*seconds, &shared_date, 1);
}

/* A call that fails leaves the date as it was. */
static long approximate_seconds(calendar *date)
{
    memprove_check_initialised(date->second | date->minute | date->hour | date->day | date->month |
                               date->year);
    memprove_check_write(date, sizeof *date);
    if (!IS_KNOWN_TO((LONG_BITS == 64) & IN_RANGE(date->year + (1 << 30), 0, __INT_MAX__)) &&
        DOUBTFULLY("the date may lie outside the range of time_t"))
        return __memprove_refuse(EOVERFLOW);
    __memprove_approximate_date(date);
    choose_zone(date);
    return (long)memprove_guess(LONG_BITS);
}

ALSO_NAMED(approximate_seconds, mktime);
ALSO_NAMED(approximate_seconds, timelocal);

long timegm(calendar *date)
{
    long long seconds = date->hour * 3600LL + date->minute * 60LL + date->second;
    if (!memprove_is_constant(seconds) || !memprove_is_constant(date->day) ||
        !memprove_is_constant(date->month) || !memprove_is_constant(date->year))
        return approximate_seconds(date);
    seconds += (days_before(date->year + 1900LL, date->month) + date->day - 1) * DAY;
    if (seconds != (long)seconds)
        return __memprove_refuse(EOVERFLOW);
    return compute_date(seconds, date) ? -1 : (long)seconds;
}

/* The text has 25 characters if each field has its usual number of digits. */
static char *print_date(const calendar *date, char *to, size_t room)
{
    if (!date) {
        errno = EINVAL;
        return NULL;
    }
    int is_usual =
        IS_KNOWN_TO(IN_RANGE(date->day, 0, 999)) && IS_KNOWN_TO(IN_RANGE(date->hour, 0, 99)) &&
        IS_KNOWN_TO(IN_RANGE(date->minute, 0, 99)) && IS_KNOWN_TO(IN_RANGE(date->second, 0, 99)) &&
        IS_KNOWN_TO(IN_RANGE(date->year + 900U, 0, 8999));
    memprove_check_initialised(date->weekday | date->month);
    size_t length = 25;
    if (!is_usual && DOUBTFULLY("a field of the date may have an unusual number of digits")) {
        length = __memprove_approximate_between(22, room - 1);
        if (room == 26 || !IS_KNOWN_TO(date->year <= __INT_MAX__ - 1900)) {
            __memprove_put_some_text(to, length);
            if (memprove_approximate(1)) {
                errno = EOVERFLOW;
                return NULL;
            }
        }
    }
    __memprove_put_some_text(to, length);
    to[length - 1] = '\n';
    return to;
}

static char shared_text[114];

char *asctime_r(const calendar *date, char *to)
{
    return print_date(date, to, 26);
}

char *asctime(const calendar *date)
{
    return print_date(date, shared_text, sizeof shared_text);
}

char *ctime_r(const long *seconds, char *to)
{
    return print_date(break_down(*seconds, &(calendar){0}, 1), to, 26);
}

char *ctime(const long *seconds)
{
    return print_date(break_down(*seconds, &shared_date, 1), shared_text, sizeof shared_text);
}
