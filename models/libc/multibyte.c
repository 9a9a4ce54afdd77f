/* Conversions between bytes and wide characters. In the "C" locale a character is one ASCII byte.
 * In UTF-8 it has up to six, as in glibc, which takes any number below 2^31 but the surrogates. */
#include "libc.h"

#define MALFORMED ((size_t)-1)
#define INCOMPLETE ((size_t)-2)

/* An mbstate_t: all 0 between characters. */
typedef struct shift_state {
    unsigned short missing, length;
    unsigned value;
} shift_state;

size_t __ctype_get_mb_cur_max(void)
{
    return 1 + (LONGEST_CHARACTER - 1) * __memprove_is_utf8;
}

static size_t malformed(void)
{
    errno = EILSEQ;
    return MALFORMED;
}

static int is_surrogate(unsigned value)
{
    return IN_RANGE(value, 0xd800, 0xdfff);
}

/* The least number that needs this many bytes, from 2 on. */
static unsigned least_of_length(int length)
{
    return length == 2 ? 0x80 : 1U << (5 * length - 4);
}

static int begin_character(shift_state *state, unsigned lead)
{
    if (!__memprove_is_utf8 || !IN_RANGE(lead, 0xc2, 0xfd))
        return 0;
    int length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : lead < 0xf8 ? 4 : lead < 0xfc ? 5 : 6;
    *state = (shift_state){length - 1, length, lead & 0x7f >> length};
    return 1;
}

typedef struct decoder {
    const unsigned char *bytes;
    shift_state *state;
} decoder;

static int ends_continuation(const void *context, size_t index)
{
    return !IN_RANGE(((const decoder *)context)->bytes[index], 0x80, 0xbf);
}

static int add_bits(const void *context, size_t index)
{
    const decoder *from = context;
    from->state->value = from->state->value * 64 + (from->bytes[index] - 0x80);
    return 0;
}

static size_t finish_character(wchar_t *to, const unsigned char *bytes, size_t size,
                               shift_state *state)
{
    decoder from = {bytes, state};
    size_t limit = SMALLER(size, state->missing);
    size_t count = __memprove_first(limit, ends_continuation, &from);
    if (count < limit)
        return malformed();
    __memprove_first(count, add_bits, &from);
    if ((state->missing -= count) > 0)
        return INCOMPLETE;
    shift_state whole = *state;
    *state = (shift_state){0};
    if ((whole.value < least_of_length(whole.length)) | is_surrogate(whole.value))
        return malformed();
    if (to)
        *to = (wchar_t)whole.value;
    return count;
}

/* All that a proof keeps of a longer character: it has no 0 byte, and is not 0 itself. */
static size_t decode_roughly(wchar_t *to, const char *from, size_t size, shift_state *state)
{
    size_t limit = SMALLER(size, LONGEST_CHARACTER);
    size_t present = __memprove_length(from, limit, NARROW);
    state->missing = (unsigned short)memprove_approximate(3);
    if (present == 0 || memprove_approximate(1))
        return malformed();
    if (present == size && memprove_approximate(1))
        return INCOMPLETE;
    state->missing = 0;
    if (to)
        *to = (wchar_t)__memprove_approximate_between(0x80, __INT_MAX__);
    return __memprove_approximate_between(1, present);
}

static size_t decode(wchar_t *to, const char *from, size_t size, shift_state *state)
{
    const unsigned char *bytes = (const unsigned char *)from;
    if (size == 0)
        return INCOMPLETE;
    if (!state->missing && *bytes < 0x80) {
        if (to)
            *to = *bytes;
        return *bytes != 0;
    }
    if (memprove_is_proof() && !IS_KNOWN_TO(!__memprove_is_utf8) &&
        !(memprove_is_constant(*bytes) && memprove_is_constant(state->missing)))
        return decode_roughly(to, from, size, state);
    if (state->missing)
        return finish_character(to, bytes, size, state);
    if (!begin_character(state, *bytes))
        return malformed();
    size_t count = finish_character(to, bytes + 1, size - 1, state);
    return count >= INCOMPLETE ? count : count + 1;
}

static int store_continuation(const void *context, size_t index)
{
    const decoder *to = context;
    int shift = 6 * (to->state->missing - 1 - (int)index);
    ((unsigned char *)to->bytes)[index] = 0x80 | (to->state->value >> shift & 63);
    return 0;
}

static size_t encode(char *to, unsigned value)
{
    enum { FIRST_TAG = 0xe0000, LAST_TAG = 0xe007f };
    if (value < 0x80) {
        *to = (char)value;
        return 1;
    }
    if (!__memprove_is_utf8)
        return IN_RANGE(value, FIRST_TAG, LAST_TAG) ? 0 : malformed();
    if ((value > __INT_MAX__) | is_surrogate(value))
        return malformed();
    int length = value < 1 << 11   ? 2
                 : value < 1 << 16 ? 3
                 : value < 1 << 21 ? 4
                 : value < 1 << 26 ? 5
                                   : 6;
    *to = (char)(0xff00 >> length | value >> 6 * (length - 1));
    shift_state rest = {length - 1, length, value};
    __memprove_first(rest.missing, store_continuation, &(decoder){(unsigned char *)to + 1, &rest});
    return length;
}

size_t mbrtowc(wchar_t *to, const char *from, size_t size, shift_state *state)
{
    static shift_state own;
    return from ? decode(to, from, size, state ? state : &own)
                : decode(NULL, "", 1, state ? state : &own);
}

size_t mbrlen(const char *from, size_t size, shift_state *state)
{
    static shift_state own;
    return decode(NULL, from ? from : "", from ? size : 1, state ? state : &own);
}

int mbsinit(const shift_state *state)
{
    return !state || !state->missing;
}

int mbtowc(wchar_t *to, const char *from, size_t size)
{
    static shift_state own;
    if (!from) {
        own = (shift_state){0};
        return 0;
    }
    if (!*from) {
        if (to)
            *to = 0;
        return 0;
    }
    size_t count = decode(to, from, size, &own);
    return count >= INCOMPLETE ? -1 : (int)count;
}

int mblen(const char *from, size_t size)
{
    if (!from || !*from)
        return 0;
    size_t count = decode(NULL, from, size, &(shift_state){0});
    return count >= INCOMPLETE ? -1 : (int)count;
}

size_t wcrtomb(char *to, wchar_t character, shift_state *state)
{
    if (state)
        memprove_check_write(state, sizeof *state);
    return to ? encode(to, character) : 1;
}

int wctomb(char *to, wchar_t character)
{
    return to ? (int)encode(to, character) : 0;
}

wint_t btowc(int byte)
{
    return IN_RANGE(byte, 0, 127) ? (wint_t)byte : (wint_t)EOF;
}

int wctob(wint_t character)
{
    return character < 128 ? (int)character : EOF;
}

/* The conversion of a string. `read` and `written` count elements of their own sides. */
typedef struct converter {
    void *to;
    const void *from;
    size_t available, room, read, written;
    shift_state *state;
    int is_malformed, is_complete;
} converter;

static int decode_next(void *context)
{
    converter *c = context;
    if (c->read >= c->available || c->written >= c->room)
        return 0;
    wchar_t *to = c->to ? (wchar_t *)c->to + c->written : NULL;
    size_t count = decode(to, (const char *)c->from + c->read, c->available - c->read, c->state);
    c->is_malformed = count == MALFORMED;
    c->is_complete = count == 0;
    if (count == INCOMPLETE)
        c->read = c->available;
    if (count == 0 || count >= INCOMPLETE)
        return 0;
    c->read += count;
    c->written++;
    return 1;
}

static int encode_next(void *context)
{
    converter *c = context;
    if (c->read >= c->available || c->written >= c->room)
        return 0;
    char bytes[LONGEST_CHARACTER];
    wchar_t character = ((const wchar_t *)c->from)[c->read];
    size_t count = encode(bytes, character);
    if ((c->is_malformed = count == MALFORMED) || count > c->room - c->written)
        return 0;
    if (c->to)
        memprove_copy((char *)c->to + c->written, bytes, count);
    if ((c->is_complete = character == 0))
        return 0;
    c->read++;
    c->written += count;
    return 1;
}

/* For a string of unknown length, a proof keeps only how the two lengths are related. */
static void convert_roughly(converter *c, size_t length, int to_unit)
{
    size_t most =
        to_unit == WIDE || IS_KNOWN_TO(!__memprove_is_utf8) ? length : LONGEST_CHARACTER * length;
    c->written = __memprove_approximate_between(0, SMALLER(most, c->room));
    c->read = __memprove_approximate_between(0, length);
    if (c->to)
        __memprove_fill_stand_ins(c->to, c->written, to_unit);
    if ((c->is_malformed = (int)memprove_approximate(1))) {
        malformed();
        return;
    }
    if (to_unit == WIDE && IS_KNOWN_TO(!__memprove_is_utf8))
        memprove_assume(c->written == SMALLER(length, c->room));
    if (c->written >= c->room || length >= c->available)
        return;
    if (to_unit == NARROW && c->room - c->written < LONGEST_CHARACTER && most >= c->room &&
        memprove_approximate(1))
        return;
    c->is_complete = 1;
    if (c->to)
        SET_CHARACTER(c->to, c->written, to_unit, 0);
}

static size_t convert(void *to, const void **from, size_t available, size_t room, int to_unit,
                      shift_state *state)
{
    int from_unit = to_unit == WIDE ? NARROW : WIDE;
    shift_state copy = state ? *state : (shift_state){0};
    converter c = {to, *from, available, to ? room : SIZE_MAX,
                   .state = to && state ? state : &copy};
    size_t length = memprove_is_proof() ? __memprove_length(*from, available, from_unit) : 0;
    if (memprove_is_proof() &&
        !(memprove_is_constant(length) && memprove_is_constant(CHARACTER(*from, 0, from_unit))))
        convert_roughly(&c, length, to_unit);
    else
        __memprove_repeat(to_unit == WIDE ? decode_next : encode_next, &c);
    if (to)
        *from = c.is_complete ? NULL : ADVANCED(*from, c.read, from_unit);
    return c.is_malformed ? MALFORMED : c.written;
}

size_t __memprove_convert_text(void *to, const void *from, size_t count, size_t room, int to_unit)
{
    return convert(to, &from, count, room, to_unit, NULL);
}

size_t mbstowcs(wchar_t *to, const void *from, size_t room)
{
    return convert(to, &from, SIZE_MAX, room, WIDE, NULL);
}

size_t wcstombs(char *to, const void *from, size_t room)
{
    return convert(to, &from, SIZE_MAX, room, NARROW, NULL);
}

size_t mbsrtowcs(wchar_t *to, const void **from, size_t room, shift_state *state)
{
    return convert(to, from, SIZE_MAX, room, WIDE, state);
}

size_t wcsrtombs(char *to, const void **from, size_t room, shift_state *state)
{
    return convert(to, from, SIZE_MAX, room, NARROW, state);
}

size_t mbsnrtowcs(wchar_t *to, const void **from, size_t size, size_t room, shift_state *state)
{
    return convert(to, from, size, room, WIDE, state);
}

size_t wcsnrtombs(char *to, const void **from, size_t count, size_t room, shift_state *state)
{
    return convert(to, from, count, room, NARROW, state);
}

ALSO_NAMED(mbrtowc, __mbrtowc);
ALSO_NAMED(mbrtowc, mbrtoc32);
ALSO_NAMED(mbrlen, __mbrlen);
ALSO_NAMED(wcrtomb, c32rtomb);
