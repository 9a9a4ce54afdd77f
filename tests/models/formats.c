/* snprintf, swprintf, asprintf and sscanf against glibc, on random formats. */
#include "compare.h"

#include <stdarg.h>

enum { ROOM = 200 };

/* `model` and `real` are buffers that begin alike. */
#define SAME_TEXT(...)                                                                             \
    do {                                                                                           \
        expect_equal(MODEL(snprintf)(model, size, format, __VA_ARGS__),                            \
                     snprintf(real, size, format, __VA_ARGS__), "snprintf");                       \
        expect_equal(memcmp(model, real, ROOM), 0, "the text of snprintf");                        \
        expect_equal(MODEL(swprintf)(wide_model, size, wide_format, __VA_ARGS__),                  \
                     swprintf(wide_real, size, wide_format, __VA_ARGS__), "swprintf");             \
        expect_equal(wmemcmp(wide_model, wide_real, ROOM), 0, "the text of swprintf");             \
        char *allocated;                                                                           \
        expect_equal(MODEL(asprintf)(&allocated, format, __VA_ARGS__),                             \
                     sprintf(real, format, __VA_ARGS__), "asprintf");                              \
        expect_equal(strcmp(allocated, real), 0, "the text of asprintf");                          \
        free(allocated);                                                                           \
    } while (0)

static void print_with(const char *format, int kind, size_t size)
{
    char model[ROOM], real[ROOM], string[12];
    wchar_t wide_model[ROOM], wide_real[ROOM], wide_format[ROOM], wide_string[12];
    memset(model, '~', ROOM), memset(real, '~', ROOM);
    wmemset(wide_model, '~', ROOM), wmemset(wide_real, '~', ROOM);
    mbstowcs(wide_format, format, ROOM);
    random_string(string, 11, "xyz");
    mbstowcs(wide_string, string, 12);
    long long value = below(8) ? (long long)random_bits() >> below(64) : 0;
    int star = (int)below(20) - 8;
    DESCRIBE("\"%s\" with %lld, %d or \"%s\" into %zu", format, value, star, string, size);
    if (kind == 'i')
        SAME_TEXT((int)value, "end");
    else if (kind == 'l')
        SAME_TEXT((long)value, "end");
    else if (kind == 'q')
        SAME_TEXT(value, "end");
    else if (kind == 'c')
        SAME_TEXT('a' + star, "end");
    else if (kind == 's')
        SAME_TEXT(string, "end");
    else if (kind == 'w')
        SAME_TEXT(wide_string, "end");
    else
        SAME_TEXT(star, star / 2, string, "end");
}

static void print_numbered(void)
{
    static const char *const conversions[] = {"%1$d",     "%2$s",      "%3$llx",
                                              "%2$.*1$s", "%3$*1$lld", "%%"};
    char format[ROOM], model[ROOM], real[ROOM];
    int count = (int)below(9);
    snprintf(format, sizeof format, "%s|%s|%%3$lld%%2$s%%1$d", PICK(conversions),
             PICK(conversions));
    DESCRIBE("\"%s\" with %d", format, count);
    expect_equal(MODEL(sprintf)(model, format, count, "text", 1LL << 40),
                 sprintf(real, format, count, "text", 1LL << 40), "sprintf");
    expect_equal(strcmp(model, real), 0, "the text of sprintf");
}

/* The second call gets the argument that the first has left. */
static int print_twice(int (*print)(char *, size_t, const char *, va_list), int unused, ...)
{
    va_list arguments;
    va_start(arguments, unused);
    print(NULL, 0, "%d", arguments);
    int length = print(NULL, 0, "%d", arguments);
    va_end(arguments);
    return length;
}

void compare_printf(void)
{
    /* Each starts with a letter for the type of its argument. */
    static const char *const conversions[] = {"id",   "ii",   "iu",  "io",  "ix",  "iX",   "ihd",
                                              "ihhd", "ihhu", "lld", "llx", "lzu", "qlld", "qllo",
                                              "qju",  "ib",   "cc",  "ss",  "ss",  "wls",  "**.*s"};
    static const char *const widths[] = {"", "", "1", "5", "12", "30"};
    static const char *const precisions[] = {"", "", "", ".", ".0", ".3", ".14"};
    const char *conversion = PICK(conversions);
    char flags[4], before[40], format[ROOM];
    int is_starred = conversion[0] == '*';
    random_string(flags, 3, strchr("ilq", conversion[0]) ? "-+ #0" : "-");
    random_string(before, 39, "plain ");
    snprintf(format, sizeof format, "%s%%%s%s%s%s|%%%%%%s", before, flags,
             is_starred ? "" : PICK(widths), is_starred ? "" : PICK(precisions), conversion + 1);
    print_with(format, conversion[0], below(2) ? ROOM : below(50));
    print_numbered();
    expect_equal(print_twice(MODEL(vsnprintf), 0, 1, 22), print_twice(vsnprintf, 0, 1, 22),
                 "a va_list");
}

void compare_scanf(void)
{
    static const char *const directives[] = {
        "%d",     "%3d", "%u",  "%x",  "%i",     "%o",    "%hhd",    "%lld",
        "%s",     "%2s", "%c",  "%3c", "%[a-c]", "%[^,]", "%2[]0-]", "%[^b-a1-3-8]",
        "%[-,a]", "%*d", "%*s", "%n",  ",",      " ",     "%%"};
    char format[64], text[20];
    _Alignas(8) char model[3][32] = {{0}}, real[3][32] = {{0}};
    snprintf(format, sizeof format, "%s%s%s", PICK(directives), PICK(directives), PICK(directives));
    random_string(text, 14, "00123789  ,,-abx%]");
    DESCRIBE("\"%s\" with \"%s\"", text, format);
    int (*model_sscanf)(const char *, const char *, ...) = find_model("__isoc99_sscanf");
    expect_equal(model_sscanf(text, format, model[0], model[1], model[2]),
                 sscanf(text, format, real[0], real[1], real[2]), "sscanf");
    expect_equal(memcmp(model, real, sizeof real), 0, "what sscanf stores");
}
