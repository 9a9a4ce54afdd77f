/* Streams. A stream is a block, so that using or closing it after fclose is found. It has no
 * contents: every read may fail or yield any bytes, whatever was written or read before. */
#include "libc.h"

/* As large as glibc's, and zeroed, so that its inline getc and putc call __uflow and __overflow. */
struct stream {
    long members[LONG_BITS == 64 ? 27 : 37];
};

static FILE standard_input, standard_output, standard_error;
FILE *stdin = &standard_input, *stdout = &standard_output, *stderr = &standard_error;

void __memprove_use_stream(FILE *stream)
{
    memprove_check_read(stream, 1);
}

/* glibc keeps all open streams in a list, so none of them leaks. */
static FILE *open_stream(void)
{
    if (FAILS("opening a stream"))
        return NULL;
    return memprove_allocate(sizeof(FILE), 16, MEMPROVE_ZEROED | MEMPROVE_NEVER_LEAKS);
}

FILE *fopen(const char *path, const char *mode)
{
    CHECK_STRING(path);
    CHECK_STRING(mode);
    return open_stream();
}

FILE *fopen64(const char *path, const char *mode)
{
    return fopen(path, mode);
}

FILE *popen(const char *command, const char *mode)
{
    return fopen(command, mode);
}

FILE *fdopen(int descriptor, const char *mode)
{
    memprove_check_initialised(descriptor);
    CHECK_STRING(mode);
    return open_stream();
}

FILE *tmpfile(void)
{
    return open_stream();
}

FILE *freopen(const char *path, const char *mode, FILE *stream)
{
    if (path)
        CHECK_STRING(path);
    CHECK_STRING(mode);
    __memprove_use_stream(stream);
    return FAILS("freopen") ? NULL : stream;
}

int fclose(FILE *stream)
{
    __memprove_use_stream(stream);
    if (stream != &standard_input && stream != &standard_output && stream != &standard_error)
        memprove_free(stream);
    return STATUS("fclose");
}

int pclose(FILE *stream)
{
    fclose(stream);
    return (int)memprove_input("pclose", 32, 1);
}

int fflush(FILE *stream)
{
    if (stream)
        __memprove_use_stream(stream);
    return STATUS("fflush");
}

int setvbuf(FILE *stream, char *buffer, int mode, size_t size)
{
    memprove_check_initialised(mode);
    __memprove_use_stream(stream);
    if (buffer) {
        memprove_fill_arbitrary(buffer, size);
        memprove_escape(buffer);
    }
    return STATUS("setvbuf");
}

void setbuf(FILE *stream, char *buffer)
{
    enum { BUFSIZ = 8192 };
    setvbuf(stream, buffer, 0, BUFSIZ);
}

#define STREAM_QUERY(type, name, answer)                                                           \
    type name(FILE *stream)                                                                        \
    {                                                                                              \
        __memprove_use_stream(stream);                                                             \
        return (type)(answer);                                                                     \
    }
#define ANY_POSITION(name, bits) (memprove_input(name, (bits) - 1, 0) | STATUS(name))

STREAM_QUERY(int, feof, memprove_input("feof", 1, 0))
STREAM_QUERY(int, ferror, memprove_input("ferror", 1, 0))
STREAM_QUERY(int, fileno, memprove_input("fileno", 31, 0))
STREAM_QUERY(long, ftell, ANY_POSITION("ftell", LONG_BITS))
STREAM_QUERY(long, ftello, ANY_POSITION("ftello", LONG_BITS))
STREAM_QUERY(long long, ftello64, ANY_POSITION("ftello", 64))

static int any_character(void)
{
    return (int)INPUT_BETWEEN("getc + 1", 0, 256) - 1;
}

STREAM_QUERY(int, fgetc, any_character())
STREAM_QUERY(int, getc, any_character())
STREAM_QUERY(int, _IO_getc, any_character())
STREAM_QUERY(int, getc_unlocked, any_character())
STREAM_QUERY(int, fgetc_unlocked, any_character())
STREAM_QUERY(int, __uflow, any_character())
STREAM_QUERY(wint_t, fgetwc, any_character())
STREAM_QUERY(wint_t, getwc, any_character())

#define TOUCHES_STREAM(name)                                                                       \
    void name(FILE *stream)                                                                        \
    {                                                                                              \
        __memprove_use_stream(stream);                                                             \
    }

TOUCHES_STREAM(clearerr)
TOUCHES_STREAM(rewind)
TOUCHES_STREAM(setlinebuf)
TOUCHES_STREAM(flockfile)
TOUCHES_STREAM(funlockfile)

#define SEEK(name, offset_type)                                                                    \
    int name(FILE *stream, offset_type offset, int origin)                                         \
    {                                                                                              \
        __memprove_use_stream(stream);                                                             \
        memprove_check_initialised(offset + origin);                                               \
        return STATUS(#name);                                                                      \
    }

SEEK(fseek, long)
SEEK(fseeko, long)
SEEK(fseeko64, long long)

int getchar(void)
{
    return any_character();
}

wint_t getwchar(void)
{
    return any_character();
}

int putchar(int character)
{
    memprove_check_initialised(character);
    return (unsigned char)character | -(int)memprove_approximate(1);
}

int fputc(int character, FILE *stream)
{
    __memprove_use_stream(stream);
    memprove_check_initialised(character);
    return (unsigned char)character | STATUS("writing a character");
}

#define LIKE_FPUTC(name)                                                                           \
    int name(int character, FILE *stream)                                                          \
    {                                                                                              \
        return fputc(character, stream);                                                           \
    }

LIKE_FPUTC(putc)
LIKE_FPUTC(_IO_putc)
LIKE_FPUTC(putc_unlocked)
LIKE_FPUTC(fputc_unlocked)

int __overflow(FILE *stream, int character)
{
    return fputc(character, stream);
}

int ungetc(int character, FILE *stream)
{
    return character == EOF ? EOF : fputc(character, stream);
}

wint_t fputwc(wchar_t character, FILE *stream)
{
    __memprove_use_stream(stream);
    return character | STATUS("writing a character");
}

int puts(const char *string)
{
    CHECK_STRING(string);
    return (int)memprove_approximate(32);
}

int fputs(const char *string, FILE *stream)
{
    CHECK_STRING(string);
    __memprove_use_stream(stream);
    return 1 | STATUS("fputs");
}

int fputws(const wchar_t *string, FILE *stream)
{
    __memprove_length(string, SIZE_MAX, WIDE);
    __memprove_use_stream(stream);
    return 1 | STATUS("fputws");
}

size_t fwrite(const void *from, size_t size, size_t count, FILE *stream)
{
    __memprove_use_stream(stream);
    memprove_check_read(from, size * count);
    return size == 0 ? 0 : INPUT_BETWEEN("items written", 0, count);
}

size_t fread(void *to, size_t size, size_t count, FILE *stream)
{
    __memprove_use_stream(stream);
    if (size == 0)
        return 0;
    size_t bytes = INPUT_BETWEEN("bytes read", 0, size * count);
    memprove_fill_arbitrary(to, bytes);
    return bytes / size;
}

/* A line may hold any bytes, 0 among them. */
static void *read_line(void *to, int size, int unit)
{
    if (size <= 0 || (size > 1 && FAILS("reading a line")))
        return NULL;
    size_t length = size == 1 ? 0 : INPUT_BETWEEN("length of the line", 1, size - 1);
    memprove_fill_arbitrary(to, length * unit);
    SET_CHARACTER(to, length, unit, 0);
    return to;
}

char *fgets(char *to, int size, FILE *stream)
{
    __memprove_use_stream(stream);
    return read_line(to, size, NARROW);
}

wchar_t *fgetws(wchar_t *to, int size, FILE *stream)
{
    __memprove_use_stream(stream);
    return read_line(to, size, WIDE);
}

char *gets(char *to)
{
    if (FAILS("reading a line"))
        return NULL;
    size_t length = INPUT_BETWEEN("length of the line", 0, LARGEST_OBJECT);
    memprove_fill_arbitrary(to, length);
    to[length] = 0;
    return to;
}

/* glibc allocates the first buffer before it reads, so even a failed call leaves one to free. */
ssize_t getdelim(char **line, size_t *capacity, int delimiter, FILE *stream)
{
    enum { FIRST_CAPACITY = 120 };
    memprove_check_initialised(delimiter);
    __memprove_use_stream(stream);
    if (!line || !capacity) {
        errno = EINVAL;
        return -1;
    }
    if (!*line || *capacity == 0) {
        *capacity = FIRST_CAPACITY;
        if (!(*line = malloc(FIRST_CAPACITY)))
            return -1;
    }
    if (FAILS("reading a line"))
        return -1;
    size_t length = INPUT_BETWEEN("length of the line", 1, LARGEST_OBJECT / 2);
    if (length >= *capacity) {
        size_t larger = INPUT_BETWEEN("new capacity", length + 1, 2 * length);
        char *moved = realloc(*line, larger);
        if (!moved)
            return -1;
        *line = moved;
        *capacity = larger;
    }
    memprove_fill_arbitrary(*line, length);
    (*line)[length] = 0;
    return (ssize_t)length;
}

ssize_t __getdelim(char **line, size_t *capacity, int delimiter, FILE *stream)
{
    return getdelim(line, capacity, delimiter, stream);
}

ssize_t getline(char **line, size_t *capacity, FILE *stream)
{
    return getdelim(line, capacity, '\n', stream);
}
