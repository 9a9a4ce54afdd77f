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

static char *any_field(char *to)
{
    return __memprove_put_any_text(to, INPUT_BETWEEN("length of the field", 0, LONGEST_PATH));
}

mount *getmntent(FILE *stream)
{
    static mount record;
    static char device[LONGEST_PATH + 1], directory[LONGEST_PATH + 1], type[LONGEST_PATH + 1],
        options[LONGEST_PATH + 1];
    memprove_check_write(stream, 1);
    if (memprove_input("the table ends", 1, 0))
        return NULL;
    record = (mount){any_field(device),  any_field(directory),    any_field(type),
                     any_field(options), (int)memprove_guess(32), (int)memprove_guess(32)};
    return &record;
}

char *hasmntopt(const mount *record, const char *option)
{
    size_t length = __memprove_length(record->options, SIZE_MAX, NARROW);
    size_t wanted = __memprove_length(option, SIZE_MAX, NARROW);
    if (wanted > length || !memprove_approximate(1))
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
