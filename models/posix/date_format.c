/* strftime and strptime. strftime writes piece after piece, and stops without a terminator at the
 * first that does not fit. The length of a piece is exact where the date's ranges fix it, and so
 * are the digits of a known number. All else is a stand-in. */
#include "posix.h"

typedef struct printer {
    char *to;
    size_t room, length;
    const char *format;
    const calendar *date;
    int has_failed, is_terminated;
} printer;

/* Where the piece goes, or NULL if it leaves no room for a terminator. */
static char *reserve(printer *p, size_t length)
{
    if (p->has_failed || length >= p->room - p->length) {
        /* The padding of a number may still have fitted, over the terminator of a %T. */
        if (!p->has_failed && p->is_terminated && p->room - p->length > 1)
            memprove_fill_approximate(p->to + p->length, 1, NARROW, 0);
        p->has_failed = 1;
        return NULL;
    }
    p->length += length;
    p->is_terminated = 0;
    return p->to + p->length - length;
}

static void put_character(printer *p, char character)
{
    char *to = reserve(p, 1);
    if (to)
        *to = character;
}

static void put_some(printer *p, size_t least, size_t most)
{
    size_t length = least == most ? least : __memprove_approximate_between(least, most);
    char *to = reserve(p, length);
    if (to)
        memprove_fill_approximate(to, length, NARROW, 1);
}

static char digit(long long value, int unit, char padding)
{
    return value < unit && unit > 1 ? padding : (char)('0' + value / unit % 10);
}

/* A number that usually has this many places, from 1 to 4. A year has no padding. */
static void put_number(printer *p, long long value, int places, char padding)
{
    int least = padding ? 0 : 1000, limit = places == 4   ? 10000
                                            : places == 3 ? 1000
                                            : places == 2 ? 100
                                                          : 10;
    if (!IS_KNOWN_TO(value >= least) || !IS_KNOWN_TO(value < limit)) {
        put_some(p, 1, 11);
    } else if (!memprove_is_constant(value)) {
        put_some(p, places, places);
    } else {
        char digits[] = {digit(value, 1000, padding), digit(value, 100, padding),
                         digit(value, 10, padding), digit(value, 1, padding)};
        char *to = reserve(p, places);
        if (to)
            memprove_copy(to, digits + 4 - places, places);
    }
}

/* A field outside its range prints as a question mark. */
static void put_name(printer *p, int field, int last, size_t least, size_t most)
{
    put_some(p, IS_KNOWN_TO(IN_RANGE(field, 0, last)) ? least : 1, most);
}

static int put_field(printer *p, char letter)
{
    const calendar *date = p->date;
    /* clang-format off */
    switch (letter) {
    case 'd': put_number(p, date->day, 2, '0'); break;
    case 'e': put_number(p, date->day, 2, ' '); break;
    case 'H': put_number(p, date->hour, 2, '0'); break;
    case 'k': put_number(p, date->hour, 2, ' '); break;
    case 'j': put_number(p, date->day_of_year + 1LL, 3, '0'); break;
    case 'm': put_number(p, date->month + 1LL, 2, '0'); break;
    case 'M': put_number(p, date->minute, 2, '0'); break;
    case 'S': put_number(p, date->second, 2, '0'); break;
    case 'w': put_number(p, date->weekday, 1, '0'); break;
    case 'Y': put_number(p, date->year + 1900LL, 4, 0); break;
    case 'a': put_name(p, date->weekday, 6, 3, 3); break;
    case 'A': put_name(p, date->weekday, 6, 6, 9); break;
    case 'b': case 'h': put_name(p, date->month, 11, 3, 3); break;
    case 'B': put_name(p, date->month, 11, 3, 9); break;
    case 'p': case 'P': case 'y': put_some(p, 2, 2); break;
    case 'I': case 'l': put_some(p, 2, IS_KNOWN_TO(IN_RANGE(date->hour, 0, 99)) ? 2 : 11); break;
    case 'C': case 'g': case 'G': case 'u': case 'U': case 'V': case 'W': put_some(p, 1, 11); break;
    case 's': put_some(p, 1, 20); break;
    case 'z': put_some(p, 0, IS_KNOWN_TO((unsigned long)date->offset + 359999 < 719999) ? 5 : 12); break;
    case 'Z': put_some(p, 0, LONGEST_NAME); break;
    case 'n': put_character(p, '\n'); break;
    case 't': put_character(p, '\t'); break;
    case '%': put_character(p, '%'); break;
    default: return 0;
    }
    /* clang-format on */
    return 1;
}

static const char *expansion(char letter)
{
    /* clang-format off */
    switch (letter) {
    case 'c': return "%a %b %e %H:%M:%S %Y";
    case 'D': case 'x': return "%m/%d/%y";
    case 'F': return "%Y-%m-%d";
    case 'r': return "%I:%M:%S %p";
    case 'R': return "%H:%M";
    case 'T': case 'X': return "%H:%M:%S";
    default: return NULL;
    }
    /* clang-format on */
}

/* The rest of a format that is unknown, or has flags, may fill all the room and still not fit. */
static void put_anything(printer *p)
{
    size_t left = p->room - p->length;
    if (left == 0) {
        p->has_failed = 1;
        return;
    }
    size_t length = GUESSED_IN(0, left - 1);
    memprove_fill_approximate(reserve(p, length), length, NARROW, 1);
    p->has_failed = DOUBTFULLY("the date may not fit");
}

static int depends_on_locale(char c)
{
    int lower = c | 32;
    return lower == 'a' || lower == 'b' || lower == 'p' || lower == 'x' || c == 'c' || c == 'h' ||
           c == 'r';
}

static int print_simple(void *state)
{
    printer *p = state;
    char character = *p->format++;
    if (character == '%')
        put_field(p, *p->format++);
    else if (character)
        put_character(p, character);
    return character != 0 && !p->has_failed;
}

/* A conversion such as %T is printed whole, with a terminator, or not at all. */
static void put_format(printer *p, const char *format)
{
    const char *outer = p->format;
    size_t start = p->length;
    int was_terminated = p->is_terminated;
    p->format = format;
    __memprove_repeat(print_simple, p);
    p->format = outer;
    if (!p->has_failed || was_terminated)
        p->to[p->has_failed ? start : p->length] = 0;
    p->is_terminated = 1;
}

static int print_next(void *state)
{
    printer *p = state;
    char character = *p->format++;
    if (character != '%') {
        if (character)
            put_character(p, character);
        return character != 0 && !p->has_failed;
    }
    character = *p->format++;
    if (__memprove_has_foreign_dates && depends_on_locale(character)) {
        put_some(p, 0, LONGEST_NAME);
    } else if (expansion(character)) {
        put_format(p, expansion(character));
    } else if (!put_field(p, character)) {
        put_anything(p);
        return 0;
    }
    return !p->has_failed;
}

size_t strftime(char *to, size_t size, const char *format, const calendar *date)
{
    printer p = {to, size, 0, format, date, 0, 0};
    memprove_check_read(date, sizeof *date);
    if (__memprove_is_known_text(format))
        __memprove_repeat(print_next, &p);
    else
        put_anything(&p);
    if (p.has_failed || size == 0)
        return 0;
    to[p.length] = 0;
    return p.length;
}

ALSO_NAMED(strftime, strftime_l);

enum { SECOND = 1, MINUTE = 2, HOUR = 4, DAY = 8, MONTH = 16, YEAR = 32, OTHERS = 64 };

typedef struct format_reader {
    const char *at;
    int fields;
} format_reader;

static int fields_of(char letter)
{
    /* clang-format off */
    switch (letter) {
    case 'S': return SECOND;
    case 'M': return MINUTE;
    case 'H': case 'k': case 'I': case 'l': return HOUR;
    case 'R': return HOUR | MINUTE;
    case 'T': case 'X': case 'r': return HOUR | MINUTE | SECOND;
    case 'd': case 'e': return DAY;
    case 'm': case 'b': case 'B': case 'h': return MONTH;
    case 'Y': case 'y': return YEAR;
    case 'D': case 'F': case 'x': return DAY | MONTH | YEAR;
    case 'n': case 't': case 'p': case '%': return 0;
    default: return OTHERS;
    }
    /* clang-format on */
}

static int read_conversion(void *state)
{
    format_reader *reader = state;
    if (*reader->at == '%')
        reader->fields |= fields_of(*++reader->at);
    return *reader->at++ != 0;
}

/* Fields that the format does not name keep their values. */
static void set_fields(calendar *date, int fields)
{
    if (fields & SECOND)
        date->second = (int)GUESSED_IN(0, 61);
    if (fields & MINUTE)
        date->minute = (int)GUESSED_IN(0, 59);
    if (fields & HOUR)
        date->hour = (int)GUESSED_IN(0, 23);
    if (fields & DAY)
        date->day = (int)GUESSED_IN(1, 31);
    if (fields & MONTH)
        date->month = (int)GUESSED_IN(0, 11);
    if (fields & YEAR)
        date->year = (int)GUESSED_IN(0, 9999) - 1900;
    if ((fields & (DAY | MONTH | YEAR)) == (DAY | MONTH | YEAR)) {
        date->weekday = (int)GUESSED_IN(0, 6);
        date->day_of_year = (int)GUESSED_IN(0, 365);
    } else if (fields & (DAY | MONTH | YEAR)) {
        date->weekday = (int)memprove_approximate(32);
        date->day_of_year = (int)memprove_approximate(32);
    }
}

/* A call that fails has set the fields that it got to, so nothing is known of any. */
char *strptime(const char *text, const char *format, calendar *date)
{
    size_t length = __memprove_length(text, SIZE_MAX, NARROW);
    format_reader reader = {format, 0};
    if (__memprove_is_known_text(format))
        __memprove_repeat(read_conversion, &reader);
    else
        reader.fields = OTHERS;
    int fails = (int)memprove_approximate(1);
    if (fails || reader.fields & OTHERS)
        memprove_fill_approximate(date, sizeof *date - sizeof date->zone, NARROW, 0);
    else
        set_fields(date, reader.fields);
    return fails ? NULL : (char *)text + GUESSED_IN(reader.fields & ~OTHERS ? 1 : 0, length);
}
