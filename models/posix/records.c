/* The tables of mounted file systems and of logins. Each has any number of records, which lie in
 * static buffers that the next one overwrites. */
#include "posix.h"

FILE *fopen(const char *path, const char *mode);
int fclose(FILE *stream);

typedef struct mount {
    char *device, *directory, *type, *options;
    int dump_days, check_order;
} mount;

FILE *setmntent(const char *path, const char *mode)
{
    return fopen(path, mode);
}

int endmntent(FILE *stream)
{
    if (stream)
        fclose(stream);
    return 1;
}

static char *next_field(char **free_room, const char *end)
{
    char *field = *free_room;
    size_t length = INPUT_BETWEEN("length of the field", 0, (size_t)(end - field));
    *free_room = field + length + 1;
    memprove_assume(*free_room <= end);
    return __memprove_put_any_text(field, length);
}

static mount *read_mount(FILE *stream, mount *record, char *buffer, int size)
{
    memprove_check_write(stream, 1);
    memprove_check_write(buffer, (size_t)size);
    if (memprove_input("the table ends", 1, 0))
        return NULL;
    const char *end = buffer + size;
    record->device = next_field(&buffer, end);
    record->directory = next_field(&buffer, end);
    record->type = next_field(&buffer, end);
    record->options = next_field(&buffer, end);
    record->dump_days = (int)memprove_guess(32);
    record->check_order = (int)memprove_guess(32);
    return record;
}

ALSO_NAMED(read_mount, getmntent_r);

mount *getmntent(FILE *stream)
{
    static mount record;
    static char buffer[LONGEST_PATH + 1];
    return read_mount(stream, &record, buffer, sizeof buffer);
}

char *hasmntopt(const mount *record, const char *option)
{
    size_t length = __memprove_length(record->options, SIZE_MAX, NARROW);
    size_t wanted = __memprove_length(option, SIZE_MAX, NARROW);
    if (wanted > length || !memprove_guess(1))
        return NULL;
    return record->options + GUESSED_IN(0, length - wanted);
}

/* The names in a login record have no terminator if they fill their fields. */
void *getutxent(void)
{
    static _Alignas(8) char record[384];
    if (FAILS("reading a login"))
        return NULL;
    memprove_fill_arbitrary(record, sizeof record);
    return record;
}

int utmpxname(const char *path)
{
    CHECK_STRING(path);
    return OUTCOME("utmpname");
}

void setutxent(void)
{
}

ALSO_NAMED(getutxent, getutent);
ALSO_NAMED(utmpxname, utmpname);
ALSO_NAMED(setutxent, endutxent);
ALSO_NAMED(setutxent, setutent);
ALSO_NAMED(setutxent, endutent);
