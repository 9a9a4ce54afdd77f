/* The texts for error numbers and signals, and the translation of messages. A text has glibc's
 * length, and characters that are stand-ins. That for an unknown number lies in a block which the
 * next such call frees. */
#include "libc.h"

static const unsigned char error_lengths[LAST_ERRNO + 1] = {
    7,  23, 25, 15, 23, 18, 25, 22, 17, 19, 18, 32, 22, 17, 11, 21, 23, 11, 25, 14, 15, 14, 16,
    29, 19, 30, 14, 14, 23, 12, 21, 14, 11, 32, 29, 25, 18, 18, 24, 19, 33, 16, 26, 18, 27, 24,
    14, 13, 24, 28, 26, 14, 16, 26, 13, 8,  20, 12, 16, 20, 19, 17, 13, 24, 29, 21, 16, 21, 15,
    13, 27, 14, 18, 18, 11, 37, 26, 28, 22, 38, 36, 31, 47, 37, 49, 43, 18, 14, 30, 28, 16, 30,
    22, 22, 25, 23, 29, 40, 22, 31, 15, 22, 35, 32, 24, 25, 39, 35, 45, 34, 20, 18, 12, 16, 29,
    25, 17, 24, 27, 29, 20, 16, 19, 15, 17, 18, 26, 15, 20, 27, 10, 21, 37, 30};

enum { LAST_SIGNAL = 31, SHORTEST_TEXT = 4, LONGEST_TEXT = 49, LONGEST_TRANSLATION = 255 };

static const unsigned char signal_lengths[LAST_SIGNAL + 1] = {
    16, 6,  9, 4,  19, 21, 7,  9,  24, 6,  21, 18, 21, 11, 11, 10,
    11, 12, 9, 16, 7,  19, 20, 20, 23, 24, 21, 23, 14, 12, 13, 15};

static size_t any_length(const unsigned char *lengths)
{
    if (__memprove_is_translated || !IS_GLIBC)
        return GUESSED_IN(1, LONGEST_TRANSLATION);
    return GUESSED_IN(lengths == error_lengths ? error_lengths[0] : SHORTEST_TEXT, LONGEST_TEXT);
}

/* Where the number or the language is open, a finding may count on the untranslated text of an
 * input or output error, since the usual ones are no shorter. */
static size_t text_length(const unsigned char *lengths, int number)
{
    enum { EIO = 5 };
    int is_known = lengths && memprove_is_constant(number);
    if (is_known && IS_GLIBC && IS_KNOWN_TO(!__memprove_is_translated))
        return lengths[number];
    if (memprove_is_proof() || !IS_GLIBC || (!is_known && lengths != error_lengths))
        return any_length(lengths);
    if (memprove_guess(1)) {
        memprove_doubt("it needs the text of a certain error, or its translation");
        return any_length(lengths);
    }
    return lengths[is_known ? number : EIO];
}

static char *constant_text(size_t length)
{
    char *text = __memprove_stand_in_string(length);
    memprove_restrict(text, MEMPROVE_IS_LIVE);
    return text;
}

/* Two numbers in the range have no meaning, and no call sets errno to them. */
static int is_error_number(int number)
{
    memprove_check_initialised(number);
    return (IS_KNOWN_TO(IN_RANGE(number, 0, LAST_ERRNO)) || IN_RANGE(number, 0, LAST_ERRNO)) &&
           !IS_KNOWN_TO((number == 41) | (number == 58));
}

static char *replace_text(char **last)
{
    size_t length = text_length(NULL, 0);
    memprove_free(*last);
    *last = memprove_allocate(length + 1, 1, MEMPROVE_NEVER_LEAKS);
    __memprove_fill_stand_ins(*last, length, NARROW);
    (*last)[length] = 0;
    return *last;
}

char *strerror(int number)
{
    static char *last;
    return is_error_number(number) ? constant_text(text_length(error_lengths, number))
                                   : replace_text(&last);
}

char *strsignal(int number)
{
    static char *last;
    memprove_check_initialised(number);
    return IN_RANGE(number, 1, LAST_SIGNAL) ? constant_text(text_length(signal_lengths, number))
                                            : replace_text(&last);
}

char *strerror_l(int number, const void *locale)
{
    memprove_check_read(locale, 1);
    return is_error_number(number) ? __memprove_stand_in_string(GUESSED_IN(1, LONGEST_TRANSLATION))
                                   : strerror(number);
}

const char *gai_strerror(int number)
{
    memprove_check_initialised(number);
    return constant_text(text_length(NULL, number));
}

static const char *error_word(int number)
{
    return is_error_number(number) ? __memprove_stand_in_string(GUESSED_IN(1, LONGEST_TEXT)) : NULL;
}

ALSO_NAMED(error_word, strerrorname_np);
ALSO_NAMED(error_word, strerrordesc_np);

/* Returns whether the text was cut. */
static int store_text(char *buffer, size_t size, size_t length)
{
    if (size == 0)
        return 1;
    size_t kept = SMALLER(length, size - 1);
    __memprove_fill_stand_ins(buffer, kept, NARROW);
    buffer[kept] = 0;
    return kept < length;
}

/* POSIX's strerror_r. */
int __xpg_strerror_r(int number, char *buffer, size_t size)
{
    int is_known = is_error_number(number);
    int is_cut = store_text(buffer, size, text_length(is_known ? error_lengths : NULL, number));
    return !is_known ? EINVAL : is_cut ? ERANGE : 0;
}

/* GNU's, which uses the buffer only for unknown numbers. */
char *strerror_r(int number, char *buffer, size_t size)
{
    if (is_error_number(number))
        return constant_text(text_length(error_lengths, number));
    store_text(buffer, size, text_length(NULL, number));
    return buffer;
}

void perror(const char *prefix)
{
    if (prefix)
        CHECK_STRING(prefix);
}

void psignal(int number, const char *prefix)
{
    memprove_check_initialised(number);
    if (prefix)
        CHECK_STRING(prefix);
}

static char *translate(const char *domain, const char *text)
{
    if (domain)
        CHECK_STRING(domain);
    if (__memprove_is_translated && text) {
        CHECK_STRING(text);
        memprove_note_condition("gettext finds no translation");
    }
    return (char *)text;
}

char *gettext(const char *text)
{
    return translate(NULL, text);
}

/* A category, where there is one, comes last and changes nothing. */
char *dgettext(const char *domain, const char *text)
{
    return translate(domain, text);
}

char *ngettext(const char *singular, const char *plural, unsigned long count)
{
    return translate(NULL, count == 1 ? singular : plural);
}

char *dngettext(const char *domain, const char *singular, const char *plural, unsigned long count)
{
    return translate(domain, count == 1 ? singular : plural);
}

ALSO_NAMED(dgettext, dcgettext);
ALSO_NAMED(dgettext, __dgettext);
ALSO_NAMED(dgettext, __dcgettext);
ALSO_NAMED(dngettext, dcngettext);

/* The library's copy of a setting, or the present one if none is given. */
static char *setting(const char *value)
{
    if (!value)
        return __memprove_stand_in_string(GUESSED_IN(1, 4095));
    return __memprove_kept_copy(value, __memprove_length(value, SIZE_MAX, NARROW));
}

char *textdomain(const char *domain)
{
    return setting(domain);
}

char *bindtextdomain(const char *domain, const char *folder)
{
    return domain && __memprove_length(domain, SIZE_MAX, NARROW) > 0 ? setting(folder) : NULL;
}

char *bind_textdomain_codeset(const char *domain, const char *encoding)
{
    return !encoding && memprove_guess(1) ? NULL : bindtextdomain(domain, encoding);
}
