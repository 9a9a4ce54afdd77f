/* Random numbers, clocks, and what a process can ask about itself. All are inputs. */
#include "libc/libc.h"

#define INPUT_FUNCTION(type, name, bits)                                                           \
    type name(void)                                                                                \
    {                                                                                              \
        return (type)memprove_input(#name, bits, 0);                                               \
    }

INPUT_FUNCTION(int, rand, 31)
INPUT_FUNCTION(long, random, 31)
INPUT_FUNCTION(long, lrand48, 31)
INPUT_FUNCTION(unsigned, arc4random, 32)
INPUT_FUNCTION(long, clock, LONG_BITS)
INPUT_FUNCTION(int, getpid, 22)
INPUT_FUNCTION(int, getppid, 22)
INPUT_FUNCTION(unsigned, getuid, 32)
INPUT_FUNCTION(unsigned, geteuid, 32)
INPUT_FUNCTION(unsigned, getgid, 32)
INPUT_FUNCTION(unsigned, umask, 9)

#define SEEDS(name, type)                                                                          \
    void name(type seed)                                                                           \
    {                                                                                              \
        memprove_check_initialised(seed);                                                          \
    }

SEEDS(srand, unsigned)
SEEDS(srandom, unsigned)
SEEDS(srand48, long)

int rand_r(unsigned *seed)
{
    memprove_check_initialised(*seed);
    *seed = (unsigned)memprove_approximate(32);
    return (int)memprove_input("rand_r", 31, 0);
}

double drand48(void)
{
    return __memprove_approximate_double();
}

int getpagesize(void)
{
    return 4096;
}

/* Each process has a copy of the memory, so following both outcomes covers both. */
int fork(void)
{
    return FAILS("fork") ? -1 : (int)memprove_input("fork", 22, 0);
}

unsigned sleep(unsigned seconds)
{
    return (unsigned)INPUT_BETWEEN("seconds left", 0, seconds);
}

int usleep(unsigned microseconds)
{
    memprove_check_initialised(microseconds);
    return STATUS("usleep");
}

long time(long *result)
{
    /* The kernel counts nanoseconds in 63 bits. */
    long now = (long)memprove_input("time", LONG_BITS == 64 ? 34 : 31, 0);
    if (result)
        *result = now;
    return now;
}

static void read_clock(long *seconds_and_parts, size_t parts_in_a_second)
{
    seconds_and_parts[0] = time(NULL);
    seconds_and_parts[1] = (long)INPUT_BETWEEN("part of a second", 0, parts_in_a_second - 1);
}

int gettimeofday(long *now, void *zone)
{
    if (now)
        read_clock(now, 1000000);
    if (zone)
        memprove_fill(zone, 0, 2, sizeof(int));
    return 0;
}

int clock_gettime(int clock_id, long *now)
{
    enum { LAST_STANDARD_CLOCK = 3 };
    if (!IN_RANGE(clock_id, 0, LAST_STANDARD_CLOCK) && FAILS("clock_gettime"))
        return -1;
    read_clock(now, 1000000000);
    return 0;
}

typedef struct calendar {
    int second, minute, hour, day, month, year, weekday, day_of_year, is_summer;
    long offset;
    const char *zone;
} calendar;

static void choose_date(calendar *date)
{
    date->second = (int)__memprove_approximate_between(0, 60);
    date->minute = (int)__memprove_approximate_between(0, 59);
    date->hour = (int)__memprove_approximate_between(0, 23);
    date->day = (int)__memprove_approximate_between(1, 31);
    date->month = (int)__memprove_approximate_between(0, 11);
    date->year = (int)memprove_approximate(32);
    date->weekday = (int)__memprove_approximate_between(0, 6);
    date->day_of_year = (int)__memprove_approximate_between(0, 365);
    date->is_summer = (int)memprove_approximate(1);
    date->offset = (long)memprove_approximate(LONG_BITS);
    date->zone = __memprove_library_string(__memprove_approximate_between(0, 255));
}

/* It fails only if the year does not fit in an int. */
calendar *gmtime_r(const long *moment, calendar *date)
{
    long long seconds = *moment;
    if (((seconds > 1LL << 55) | (seconds < -(1LL << 55))) && memprove_approximate(1)) {
        errno = EOVERFLOW;
        return NULL;
    }
    choose_date(date);
    return date;
}

calendar *localtime_r(const long *moment, calendar *date)
{
    return gmtime_r(moment, date);
}

calendar *gmtime(const long *moment)
{
    static calendar date;
    return gmtime_r(moment, &date);
}

calendar *localtime(const long *moment)
{
    return gmtime(moment);
}

long mktime(calendar *date)
{
    if (memprove_approximate(1))
        choose_date(date);
    else
        memprove_check_write(date, sizeof *date);
    return (long)memprove_approximate(LONG_BITS);
}

double difftime(long later, long earlier)
{
    return (double)later - (double)earlier;
}

char *asctime(const calendar *date)
{
    memprove_check_read(date, sizeof *date);
    return __memprove_library_string(__memprove_approximate_between(22, 113));
}

char *ctime(const long *moment)
{
    const calendar *date = gmtime(moment);
    return date ? asctime(date) : NULL;
}

size_t strftime(char *to, size_t size, const char *format, const calendar *date)
{
    CHECK_STRING(format);
    memprove_check_read(date, sizeof *date);
    if (size == 0)
        return 0;
    size_t length = __memprove_approximate_between(0, size - 1);
    memprove_fill_nonzero(to, length, NARROW);
    to[length] = 0;
    return length;
}
