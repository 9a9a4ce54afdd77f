/* The functions that _FORTIFY_SOURCE calls. Each gets the size that the compiler saw, and aborts
 * if the access exceeds it. That would hide the very error that is looked for, so the models ignore
 * the size and do what the plain function does. */
#include "libc.h"

/* The size comes last, where it need not be declared. */
#define CHECKED(type, name, parameters, arguments)                                                 \
    type name parameters;                                                                          \
    type __##name##_chk parameters                                                                 \
    {                                                                                              \
        return name arguments;                                                                     \
    }

/* clang-format off */
CHECKED(void *, memcpy, (void *to, const void *from, size_t size), (to, from, size))
CHECKED(void *, mempcpy, (void *to, const void *from, size_t size), (to, from, size))
CHECKED(void *, memmove, (void *to, const void *from, size_t size), (to, from, size))
CHECKED(void *, memset, (void *to, int value, size_t size), (to, value, size))
CHECKED(char *, strcpy, (char *to, const char *from), (to, from))
CHECKED(char *, stpcpy, (char *to, const char *from), (to, from))
CHECKED(char *, strcat, (char *to, const char *from), (to, from))
CHECKED(char *, strncpy, (char *to, const char *from, size_t size), (to, from, size))
CHECKED(char *, stpncpy, (char *to, const char *from, size_t size), (to, from, size))
CHECKED(char *, strncat, (char *to, const char *from, size_t size), (to, from, size))
CHECKED(wchar_t *, wmemcpy, (wchar_t *to, const wchar_t *from, size_t size), (to, from, size))
CHECKED(wchar_t *, wmemmove, (wchar_t *to, const wchar_t *from, size_t size), (to, from, size))
CHECKED(wchar_t *, wmemset, (wchar_t *to, wchar_t value, size_t size), (to, value, size))
CHECKED(wchar_t *, wcscpy, (wchar_t *to, const wchar_t *from), (to, from))
CHECKED(wchar_t *, wcscat, (wchar_t *to, const wchar_t *from), (to, from))
CHECKED(wchar_t *, wcsncpy, (wchar_t *to, const wchar_t *from, size_t size), (to, from, size))
CHECKED(wchar_t *, wcsncat, (wchar_t *to, const wchar_t *from, size_t size), (to, from, size))
CHECKED(ssize_t, read, (int descriptor, void *to, size_t size), (descriptor, to, size))
CHECKED(ssize_t, readlink, (const char *path, char *to, size_t size), (path, to, size))
CHECKED(char *, getcwd, (char *to, size_t size), (to, size))
CHECKED(char *, realpath, (const char *path, char *to), (path, to))
CHECKED(char *, gets, (char *to), (to))
CHECKED(size_t, mbstowcs, (wchar_t *to, const char *from, size_t size), (to, from, size))
CHECKED(size_t, wcstombs, (char *to, const wchar_t *from, size_t size), (to, from, size))
CHECKED(size_t, mbsrtowcs, (wchar_t *to, const char **from, size_t size, void *state),
        (to, from, size, state))
CHECKED(size_t, wcsrtombs, (char *to, const wchar_t **from, size_t size, void *state),
        (to, from, size, state))
CHECKED(size_t, mbsnrtowcs,
        (wchar_t *to, const char **from, size_t count, size_t size, void *state),
        (to, from, count, size, state))
CHECKED(size_t, wcsnrtombs,
        (char *to, const wchar_t **from, size_t count, size_t size, void *state),
        (to, from, count, size, state))
CHECKED(size_t, wcrtomb, (char *to, wchar_t character, void *state), (to, character, state))
CHECKED(int, wctomb, (char *to, wchar_t character), (to, character))
CHECKED(wchar_t *, wmempcpy, (wchar_t *to, const wchar_t *from, size_t size), (to, from, size))
CHECKED(wchar_t *, wcpcpy, (wchar_t *to, const wchar_t *from), (to, from))
CHECKED(wchar_t *, wcpncpy, (wchar_t *to, const wchar_t *from, size_t size), (to, from, size))
CHECKED(size_t, strlcpy, (char *to, const char *from, size_t size), (to, from, size))
CHECKED(size_t, strlcat, (char *to, const char *from, size_t size), (to, from, size))
/* clang-format on */

void explicit_bzero(void *to, size_t size);
char *fgets(char *to, int size, FILE *stream);
wchar_t *fgetws(wchar_t *to, int size, FILE *stream);
size_t fread(void *to, size_t size, size_t count, FILE *stream);
ssize_t recv(int descriptor, void *to, size_t size, int flags);
int vprintf(const char *format, va_list arguments);
int vwprintf(const wchar_t *format, va_list arguments);
int vfprintf(FILE *stream, const char *format, va_list arguments);
int vfwprintf(FILE *stream, const wchar_t *format, va_list arguments);
int vdprintf(int descriptor, const char *format, va_list arguments);
int vsprintf(char *to, const char *format, va_list arguments);
int vsnprintf(char *to, size_t size, const char *format, va_list arguments);
int vswprintf(wchar_t *to, size_t size, const wchar_t *format, va_list arguments);
int vasprintf(char **text, const char *format, va_list arguments);

#define IGNORED __attribute__((unused))

void __explicit_bzero_chk(void *to, size_t size)
{
    explicit_bzero(to, size);
}

char *__fgets_chk(char *to, size_t room IGNORED, int size, FILE *stream)
{
    return fgets(to, size, stream);
}

wchar_t *__fgetws_chk(wchar_t *to, size_t room IGNORED, int size, FILE *stream)
{
    return fgetws(to, size, stream);
}

size_t __fread_chk(void *to, size_t room IGNORED, size_t size, size_t count, FILE *stream)
{
    return fread(to, size, count, stream);
}

ssize_t __recv_chk(int descriptor, void *to, size_t size, size_t room IGNORED, int flags)
{
    return recv(descriptor, to, size, flags);
}

ALSO_NAMED(__fgets_chk, __fgets_unlocked_chk);
ALSO_NAMED(__fgetws_chk, __fgetws_unlocked_chk);
ALSO_NAMED(__fread_chk, __fread_unlocked_chk);

#define LIST(...) __VA_ARGS__

/* The parameters before the format, and the arguments that the plain function gets of them. */
#define CHECKED_PRINT(name, character, parameters, leading)                                        \
    int __v##name##_chk(LIST parameters, const character *format, va_list arguments)               \
    {                                                                                              \
        return v##name(LIST leading, arguments);                                                   \
    }                                                                                              \
    int __##name##_chk(LIST parameters, const character *format, ...)                              \
    {                                                                                              \
        FORWARD_ARGUMENTS(format, v##name(LIST leading, arguments));                               \
    }

#define FLAG int flag IGNORED
#define ROOM size_t room IGNORED

/* clang-format off */
CHECKED_PRINT(printf, char, (FLAG), (format))
CHECKED_PRINT(wprintf, wchar_t, (FLAG), (format))
CHECKED_PRINT(fprintf, char, (FILE *stream, FLAG), (stream, format))
CHECKED_PRINT(fwprintf, wchar_t, (FILE *stream, FLAG), (stream, format))
CHECKED_PRINT(dprintf, char, (int descriptor, FLAG), (descriptor, format))
CHECKED_PRINT(sprintf, char, (char *to, FLAG, ROOM), (to, format))
CHECKED_PRINT(snprintf, char, (char *to, size_t size, FLAG, ROOM), (to, size, format))
CHECKED_PRINT(swprintf, wchar_t, (wchar_t *to, size_t size, FLAG, ROOM), (to, size, format))
CHECKED_PRINT(asprintf, char, (char **text, FLAG), (text, format))
/* clang-format on */
