/* Locales and multibyte strings. The models keep to the "C" locale, in which a character is one
 * ASCII byte, and say so under the assumptions if the program asks for another. */
#include "libc.h"

char *setlocale(int category, const char *name)
{
    memprove_check_initialised(category);
    if (!name || strcmp(name, "C") == 0)
        return "C";
    memprove_note_assumption("the locale behaves like the \"C\" locale");
    if (memprove_input("setlocale fails", 1, 0))
        return NULL;
    return __memprove_library_string(INPUT_BETWEEN("length of the locale's name", 1, 4095));
}

const void *localeconv(void)
{
    static const struct {
        const char *strings[10];
        char numbers[14];
    } conventions = {{".", "", "", "", "", "", "", "", "", ""}, {[0 ... 13] = __SCHAR_MAX__}};
    return &conventions;
}

size_t __ctype_get_mb_cur_max(void)
{
    return 1;
}

typedef struct conversion {
    void *to;
    const void *from;
    int to_unit, from_unit;
} conversion;

static int fails_to_convert(const void *context, size_t index)
{
    const conversion *c = context;
    int character = CHARACTER(c->from, index, c->from_unit);
    if (!IN_RANGE(character, 0, 127))
        return 1;
    if (c->to)
        SET_CHARACTER(c->to, index, c->to_unit, character);
    return 0;
}

static size_t convert(conversion c, size_t room)
{
    size_t length = __memprove_length(c.from, c.to ? room : SIZE_MAX, c.from_unit);
    if (__memprove_first(length, fails_to_convert, &c) < length) {
        errno = EILSEQ;
        return SIZE_MAX;
    }
    if (c.to && length < room)
        SET_CHARACTER(c.to, length, c.to_unit, 0);
    return length;
}

size_t mbstowcs(wchar_t *to, const char *from, size_t room)
{
    return convert((conversion){to, from, WIDE, NARROW}, room);
}

size_t wcstombs(char *to, const wchar_t *from, size_t room)
{
    return convert((conversion){to, from, NARROW, WIDE}, room);
}

int mbtowc(wchar_t *to, const char *from, size_t size)
{
    if (!from)
        return 0;
    if (size == 0 || fails_to_convert(&(conversion){to, from, WIDE, NARROW}, 0))
        return -1;
    return *from != 0;
}

int mblen(const char *from, size_t size)
{
    return mbtowc(NULL, from, size);
}

int wctomb(char *to, wchar_t character)
{
    if (!to)
        return 0;
    return fails_to_convert(&(conversion){to, &character, NARROW, WIDE}, 0) ? -1 : 1;
}
