/* Multibyte conversions in "C" and in UTF-8, the library's messages, and the environment, against
 * glibc. */
#include "compare.h"

#include <langinfo.h>
#include <limits.h>
#include <locale.h>
#include <wctype.h>

enum { ROOM = 64 };

static wchar_t random_character(void)
{
    return below(8) ? (wchar_t)(random_bits() >> (32 + below(32))) : (wchar_t)(0xd7ff + below(3));
}

static void compare_one_character(const char *bytes, wchar_t character)
{
    mbstate_t model_state = {0}, real_state = {0};
    wchar_t model = 0, real = 0;
    for (size_t at = 0, count = -2; count == (size_t)-2 && at < 8;) {
        size_t size = 1 + below(4);
        count = mbrtowc(&real, bytes + at, size, &real_state);
        expect_equal(MODEL(mbrtowc)(&model, bytes + at, size, &model_state), count, "mbrtowc");
        if (count != (size_t)-1)
            expect_equal(!MODEL(mbsinit)(&model_state), !mbsinit(&real_state), "mbsinit");
        at += size;
    }
    expect_equal(model, real, "the character of mbrtowc");
    SAME(mblen, bytes, 6);
    SAME(btowc, (unsigned char)*bytes);
    SAME(wctob, character);
    char model_bytes[MB_LEN_MAX] = "", real_bytes[MB_LEN_MAX] = "";
    expect_equal(MODEL(wctomb)(model_bytes, character), wctomb(real_bytes, character), "wctomb");
    expect_equal(memcmp(model_bytes, real_bytes, MB_LEN_MAX), 0, "the bytes of wctomb");
}

/* After an error, how much was converted is left open. */
#define SAME_CONVERSION(name, type, source, ...)                                                   \
    do {                                                                                           \
        type model[ROOM], real[ROOM];                                                              \
        __typeof__(source) model_from = source, real_from = source;                                \
        memset(model, '~', sizeof model), memset(real, '~', sizeof real);                          \
        size_t count = name(real, &real_from, __VA_ARGS__, &(mbstate_t){0});                       \
        expect_equal(MODEL(name)(model, &model_from, __VA_ARGS__, &(mbstate_t){0}), count, #name); \
        if (count != (size_t)-1) {                                                                 \
            expect_equal(memcmp(model, real, sizeof real), 0, "the text of " #name);               \
            expect_equal((long)model_from, (long)real_from, "the rest of " #name);                 \
        }                                                                                          \
    } while (0)

void compare_multibyte(void)
{
    const char *name = below(4) ? "C.UTF-8" : "C";
    expect_equal(strcmp(MODEL(setlocale)(LC_CTYPE, name), setlocale(LC_CTYPE, name)), 0, name);
    expect_equal(strcmp(MODEL(nl_langinfo)(CODESET), nl_langinfo(CODESET)), 0, "the encoding");
    expect_equal(MODEL(__ctype_get_mb_cur_max)(), MB_CUR_MAX, "MB_CUR_MAX");
    wchar_t wide[5] = {0};
    char bytes[ROOM] = "";
    for (unsigned i = 0, length = 0, count = below(5); i < count; i++) {
        int size = wctomb(bytes + length, wide[i] = random_character());
        length += size > 0 ? size : 0;
    }
    if (below(3) == 0)
        bytes[below(4)] = (char)below(256);
    size_t room = below(12), limit = below(6);
    DESCRIBE("%s: %x %x %x %x, \"%s\", %zu, %zu", name, wide[0], wide[1], wide[2], wide[3], bytes,
             room, limit);
    compare_one_character(bytes, wide[0]);
    SAME(wcstombs, NULL, wide, 0);
    SAME_CONVERSION(mbsrtowcs, wchar_t, (const char *)bytes, room);
    SAME_CONVERSION(wcsrtombs, char, (const wchar_t *)wide, room);
    SAME_CONVERSION(wcsnrtombs, char, (const wchar_t *)wide, limit, room);
    wint_t ascii = below(128);
    SAME(wcwidth, ascii);
    expect_equal(!MODEL(iswctype)(ascii, MODEL(wctype)("punct")), !iswpunct(ascii), "iswctype");
    expect_equal(MODEL(towctrans)(ascii, MODEL(wctrans)("toupper")), towupper(ascii), "towctrans");
}

void compare_messages(void)
{
    int number = (int)below(134), signal = 1 + (int)below(31);
    char answer[4], model[ROOM], real[ROOM];
    size_t size = below(ROOM);
    random_string(answer, 2, "yYnNq ");
    DESCRIBE("%d, %d, %zu or \"%s\"", number, signal, size, answer);
    expect_equal(strlen(MODEL(strsignal)(signal)), strlen(strsignal(signal)), "strsignal");
    SAME(rpmatch, answer);
    if (!strerrordesc_np(number))
        return;
    expect_equal(strlen(MODEL(strerror)(number)), strlen(strerror(number)), "strerror");
    extern int __xpg_strerror_r(int number, char *buffer, size_t size);
    expect_equal(MODEL(__xpg_strerror_r)(number, model, size), __xpg_strerror_r(number, real, size),
                 "strerror_r");
    expect_equal(strnlen(model, size), strnlen(real, size), "the text of strerror_r");
}

/* The strings of putenv change after the call. */
void compare_variables(void)
{
    static const char *const names[] = {"xa", "xb", "xab", "", "x=a"};
    static char assignments[2][8] = {"xc=", "xd="};
    const char *name = PICK(names);
    char value[4], *assignment = PICK(assignments);
    int overwrites = (int)below(2), choice = (int)below(4);
    random_string(value, 3, "v=");
    DESCRIBE("step %d with \"%s\", \"%s\" or \"%s\"", choice, name, value, assignment);
    if (choice == 0)
        SAME(setenv, name, value, overwrites);
    else if (choice == 1)
        SAME(unsetenv, overwrites ? "xc" : name);
    else if (choice == 2)
        SAME(putenv, assignment);
    else
        memcpy(assignment + 3, value, sizeof value);
    for (const char *const *asked = (const char *[]){"xa", "xb", "xab", "xc", "xd", NULL}; *asked;
         asked++) {
        const char *model = MODEL(getenv)(*asked), *real = getenv(*asked);
        expect_equal(model && real ? strcmp(model, real) : model != real, 0, *asked);
    }
}
