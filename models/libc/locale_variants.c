/* The functions that take their locale as a last argument, such as strcoll_l. Each runs its plain
 * twin with that locale in use. */
#include "libc.h"

void *uselocale(void *locale);

#define LIST(...) __VA_ARGS__
#define IN_LOCALE(type, name, parameters, arguments)                                               \
    type name parameters;                                                                          \
    type name##_l(LIST parameters, void *locale)                                                   \
    {                                                                                              \
        memprove_check_read(locale, 1);                                                            \
        void *before = uselocale(locale);                                                          \
        type result = name arguments;                                                              \
        uselocale(before);                                                                         \
        return result;                                                                             \
    }
#define CLASS(name) IN_LOCALE(int, isw##name, (wint_t c), (c))

/* clang-format off */
CLASS(alnum) CLASS(alpha) CLASS(blank) CLASS(cntrl) CLASS(digit) CLASS(graph)
CLASS(lower) CLASS(print) CLASS(punct) CLASS(space) CLASS(upper) CLASS(xdigit)
IN_LOCALE(wint_t, towlower, (wint_t c), (c))
IN_LOCALE(wint_t, towupper, (wint_t c), (c))
IN_LOCALE(void *, wctype, (const char *name), (name))
IN_LOCALE(void *, wctrans, (const char *name), (name))
IN_LOCALE(int, iswctype, (wint_t c, void *test), (c, test))
IN_LOCALE(wint_t, towctrans, (wint_t c, void *map), (c, map))
IN_LOCALE(int, strcoll, (const char *a, const char *b), (a, b))
IN_LOCALE(int, wcscoll, (const wchar_t *a, const wchar_t *b), (a, b))
IN_LOCALE(int, strcasecmp, (const char *a, const char *b), (a, b))
IN_LOCALE(int, wcscasecmp, (const wchar_t *a, const wchar_t *b), (a, b))
IN_LOCALE(int, strncasecmp, (const char *a, const char *b, size_t limit), (a, b, limit))
IN_LOCALE(int, wcsncasecmp, (const wchar_t *a, const wchar_t *b, size_t limit), (a, b, limit))
IN_LOCALE(size_t, strxfrm, (char *to, const char *from, size_t size), (to, from, size))
IN_LOCALE(size_t, wcsxfrm, (wchar_t *to, const wchar_t *from, size_t size), (to, from, size))
    /* clang-format on */
