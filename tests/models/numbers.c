/* Parsing numbers, character classes, and the layouts that the models assume, against glibc. */
#include "compare.h"

#include <arpa/inet.h>
#include <ctype.h>
#include <errno.h>
#include <locale.h>
#include <math.h>
#include <signal.h>
#include <sys/stat.h>
#include <termios.h>
#include <time.h>
#include <wctype.h>

#define SAME_PARSE(name, text, base)                                                               \
    do {                                                                                           \
        char *model_end = (text) + 1, *real_end = model_end;                                       \
        errno = *MODEL(__errno_location)() = 0;                                                    \
        expect_equal(MODEL(name)(text, &model_end, base), name(text, &real_end, base), #name);     \
        expect_equal(*MODEL(__errno_location)(), errno, "errno of " #name);                        \
        expect_equal(model_end - (text), real_end - (text), "the end of " #name);                  \
    } while (0)

void compare_integers(void)
{
    static const char *const starts[] = {"", "", " ", "-", "+", "\t -", "0x", "-0X", "0", "+-"};
    static const char *const edges[] = {
        "2147483647",          "2147483648",           "4294967296",          "9223372036854775807",
        "9223372036854775808", "18446744073709551615", "18446744073709551616"};
    static const int bases[] = {0, 0, 2, 8, 10, 10, 10, 16, 16, 36, 1, 37};
    char digits[32], text[64];
    random_string(digits, below(2) ? 4 : 24, below(2) ? "0123456789" : "0179afFxzZ -@`");
    snprintf(text, sizeof text, "%s%s", PICK(starts), below(5) ? digits : PICK(edges));
    int base = PICK(bases), value = (int)random_bits() | 1;
    DESCRIBE("\"%s\" in base %d, or %d", text, base, value);
    SAME_PARSE(strtol, text, base);
    SAME_PARSE(strtoul, text, base);
    SAME_PARSE(strtoll, text, base);
    SAME_PARSE(strtoull, text, base);
    SAME(atoi, text);
    SAME(abs, value);
    SAME(ffs, (int)((unsigned)value << base % 32));
    SAME(ffsll, (long long)((unsigned long long)value << base));
    SAME(htonl, value);
    SAME(ntohs, value);
}

void compare_reals(void)
{
    char text[16], *model_end, *real_end;
    random_string(text, 10, "001259..eE-+ ");
    DESCRIBE("\"%s\"", text);
    double model = MODEL(strtod)(text, &model_end), real = strtod(text, &real_end);
    expect_equal(model_end - text, real_end - text, "the end of strtod");
    if (native.stand_ins == 0)
        expect_equal(model == real && signbit(model) == signbit(real), 1, "strtod");
}

#define SAME_CLASS(name)                                                                           \
    expect_equal(MODEL(is##name)(c), (is##name)(c), "is" #name);                                   \
    expect_equal(!MODEL(isw##name)(c), !(isw##name)(c), "isw" #name)

void compare_characters(void)
{
    int c = (int)below(384) - 128;
    DESCRIBE("%d", c);
    expect_equal((*MODEL(__ctype_b_loc)())[c], (*__ctype_b_loc())[c], "the table of classes");
    expect_equal((*MODEL(__ctype_tolower_loc)())[c], (*__ctype_tolower_loc())[c], "lower case");
    expect_equal((*MODEL(__ctype_toupper_loc)())[c], (*__ctype_toupper_loc())[c], "upper case");
    SAME(tolower, c);
    SAME(toupper, c);
    SAME(towlower, c);
    SAME_CLASS(alnum);
    SAME_CLASS(alpha);
    SAME_CLASS(blank);
    SAME_CLASS(cntrl);
    SAME_CLASS(digit);
    SAME_CLASS(graph);
    SAME_CLASS(lower);
    SAME_CLASS(print);
    SAME_CLASS(punct);
    SAME_CLASS(space);
    SAME_CLASS(upper);
    SAME_CLASS(xdigit);
}

/* The call fills `buffer`, and the end of what it changed must be the end of glibc's type. */
#define WRITES_ONE(type, call)                                                                     \
    do {                                                                                           \
        _Alignas(16) char buffer[512];                                                             \
        size_t size = sizeof buffer;                                                               \
        memset(buffer, 0xff, size);                                                                \
        call;                                                                                      \
        while (size > 0 && buffer[size - 1] == (char)0xff)                                         \
            size--;                                                                                \
        expect_equal(size, sizeof(type), "the size of " #type);                                    \
    } while (0)

void compare_layouts(void)
{
    WRITES_ONE(struct stat, MODEL(stat)("name", (void *)buffer));
    WRITES_ONE(struct stat64, MODEL(fstat64)(0, (void *)buffer));
    WRITES_ONE(struct termios, MODEL(tcgetattr)(0, (void *)buffer));
    WRITES_ONE(struct sigaction, MODEL(sigaction)(1, NULL, (void *)buffer));
    WRITES_ONE(struct timespec, MODEL(clock_gettime)(0, (void *)buffer));
    const struct lconv *model = MODEL(localeconv)(), *real = localeconv();
    expect_equal(strcmp(model->decimal_point, real->decimal_point), 0, "the decimal point");
    expect_equal(model->int_n_sign_posn, real->int_n_sign_posn, "the last of localeconv");
}
