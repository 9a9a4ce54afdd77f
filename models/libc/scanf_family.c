/* The names of scanf: for standard input, a stream or a string, narrow or wide, with arguments or a
 * va_list. glibc's headers rename them to __isoc99_NAME, and from version 2.38 to __isoc23_NAME. */
#include "scanf.h"

/* The standard lets these use up the caller's va_list, though glibc works on a copy. So a second
 * use of it is an error that no run confirms. */
static int use_up(int result, va_list arguments)
{
    enum { LIST_SIZE = sizeof(va_list) };
    if (LIST_SIZE > sizeof(void *) && memprove_guess(1)) {
        memprove_doubt("it uses a va_list after vscanf, which glibc tolerates");
        memprove_fill(*(void **)&arguments, 0, LIST_SIZE, NARROW);
    }
    return result;
}

#define SCAN_FUNCTIONS(prefix, w, character)                                                       \
    int prefix##v##w##scanf(const character *format, va_list arguments)                            \
    {                                                                                              \
        return use_up(__memprove_scan_stream(stdin, format, sizeof(character), arguments),         \
                      arguments);                                                                  \
    }                                                                                              \
    int prefix##vf##w##scanf(FILE *stream, const character *format, va_list arguments)             \
    {                                                                                              \
        return use_up(__memprove_scan_stream(stream, format, sizeof(character), arguments),        \
                      arguments);                                                                  \
    }                                                                                              \
    int prefix##vs##w##scanf(const character *source, const character *format, va_list arguments)  \
    {                                                                                              \
        return use_up(__memprove_scan_string(source, format, sizeof(character), arguments),        \
                      arguments);                                                                  \
    }                                                                                              \
    int prefix##w##scanf(const character *format, ...)                                             \
    {                                                                                              \
        FORWARD_ARGUMENTS(format,                                                                  \
                          __memprove_scan_stream(stdin, format, sizeof(character), arguments));    \
    }                                                                                              \
    int prefix##f##w##scanf(FILE *stream, const character *format, ...)                            \
    {                                                                                              \
        FORWARD_ARGUMENTS(format,                                                                  \
                          __memprove_scan_stream(stream, format, sizeof(character), arguments));   \
    }                                                                                              \
    int prefix##s##w##scanf(const character *source, const character *format, ...)                 \
    {                                                                                              \
        FORWARD_ARGUMENTS(format,                                                                  \
                          __memprove_scan_string(source, format, sizeof(character), arguments));   \
    }

SCAN_FUNCTIONS(, , char)
SCAN_FUNCTIONS(, w, wchar_t)
SCAN_FUNCTIONS(__isoc99_, , char)
SCAN_FUNCTIONS(__isoc99_, w, wchar_t)
SCAN_FUNCTIONS(__isoc23_, , char)
SCAN_FUNCTIONS(__isoc23_, w, wchar_t)
