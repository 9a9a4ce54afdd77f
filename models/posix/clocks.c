/* Clocks and sleeping. The calendar clock's first reading is an input. Later ones are guesses: the
 * clock can be set back, but a finding should not need that. Other clocks never go back. */
#include "posix.h"

/* The kernel counts nanoseconds in 63 bits. */
enum { SECOND_BITS = LONG_BITS == 64 ? 34 : 31, BILLION = 1000000000 };
enum { REALTIME, MONOTONIC, PROCESS_TIME, THREAD_TIME, RAW, COARSE, COARSE_MONOTONIC, BOOT_TIME };

static long first_reading;
static char has_read_calendar;

static long read_seconds(void)
{
    if (memprove_is_proof() || has_read_calendar)
        return (long)memprove_guess(SECOND_BITS);
    has_read_calendar = 1;
    return first_reading = (long)memprove_input("time", SECOND_BITS, 0);
}

int __memprove_is_first_reading(long seconds)
{
    return has_read_calendar && IS_KNOWN_TO(seconds == first_reading);
}

long time(long *result)
{
    long now = read_seconds();
    if (result)
        *result = now;
    return now;
}

static moment read_calendar(size_t parts)
{
    size_t part = has_read_calendar ? GUESSED_IN(0, parts - 1)
                                    : INPUT_BETWEEN("part of a second", 0, parts - 1);
    return (moment){read_seconds(), (long)part};
}

static moment read_after(moment *last)
{
    moment now = {(long)memprove_guess(LONG_BITS == 64 ? 33 : 31),
                  (long)GUESSED_IN(0, BILLION - 1)};
    memprove_assume(now.seconds >= last->seconds);
    memprove_assume((long long)(now.seconds - last->seconds) * BILLION + now.part >= last->part);
    return *last = now;
}

int gettimeofday(moment *now, void *zone)
{
    if (now)
        *now = read_calendar(1000000);
    if (zone)
        memprove_fill(zone, 0, 2, sizeof(int));
    return 0;
}

int clock_gettime(int clock_id, moment *now)
{
    static moment last_readings[BOOT_TIME + 1];
    if (clock_id == REALTIME || clock_id == COARSE)
        *now = read_calendar(BILLION);
    else if (IN_RANGE(clock_id, MONOTONIC, BOOT_TIME))
        *now = read_after(&last_readings[clock_id]);
    else if (FAILS("clock_gettime"))
        return -1;
    else
        *now = read_after(&(moment){0});
    return 0;
}

int timespec_get(moment *now, int base)
{
    if (base != 1)
        return 0;
    *now = read_calendar(BILLION);
    return base;
}

int clock_getres(int clock_id, moment *step)
{
    if (!IN_RANGE(clock_id, REALTIME, BOOT_TIME) && FAILS("clock_getres"))
        return -1;
    if (step)
        *step = (moment){0, (long)GUESSED_IN(1, BILLION - 1)};
    return 0;
}

int clock_settime(int clock_id, const moment *now)
{
    memprove_check_initialised(clock_id | now->seconds | now->part);
    return OUTCOME("setting the clock");
}

int settimeofday(const moment *now, const void *zone)
{
    if (zone)
        memprove_check_read(zone, 2 * sizeof(int));
    return now ? clock_settime(REALTIME, now) : OUTCOME("setting the clock");
}

/* With 32 bits it wraps around after 36 minutes. */
long clock(void)
{
    static long last;
    if (LONG_BITS == 32)
        return (long)memprove_guess(LONG_BITS);
    return last = (long)GUESSED_IN((size_t)last, LARGEST_OBJECT);
}

long times(long *ticks)
{
    if (ticks)
        __memprove_guess_longs(ticks, 4);
    return (long)memprove_guess(LONG_BITS == 64 ? 63 : 32);
}

double difftime(long later, long earlier)
{
    return (double)later - (double)earlier;
}

/* Only a signal cuts a sleep short. */
unsigned sleep(unsigned seconds)
{
    return (unsigned)GUESSED_IN(0, seconds);
}

int usleep(unsigned microseconds)
{
    memprove_check_initialised(microseconds);
    return DOUBTFULLY("a signal interrupts the sleep") ? __memprove_refuse(INTERRUPTED) : 0;
}

int clock_nanosleep(int clock_id, int is_absolute, const moment *wanted, moment *left)
{
    if ((wanted->seconds < 0) | ((unsigned long)wanted->part >= BILLION))
        return EINVAL;
    if (!IN_RANGE(clock_id, REALTIME, MONOTONIC) && DOUBTFULLY("the clock may not exist"))
        return EINVAL;
    if (!DOUBTFULLY("a signal interrupts the sleep"))
        return 0;
    if (left && !is_absolute)
        *left = (moment){(long)GUESSED_IN(0, (size_t)wanted->seconds),
                         (long)GUESSED_IN(0, BILLION - 1)};
    return INTERRUPTED;
}

int nanosleep(const moment *wanted, moment *left)
{
    int error = clock_nanosleep(MONOTONIC, 0, wanted, left);
    return error ? __memprove_refuse(error) : 0;
}
