/* Names for temporary files. Their random characters are stand-ins. */
#include "libc.h"

static char *temporary_name(char *to)
{
    static const char start[] = "/tmp/file";
    enum { PREFIX = sizeof start - 1, RANDOM = 6 };
    if (FAILS("finding a name"))
        return NULL;
    memprove_copy(to, start, PREFIX);
    __memprove_fill_stand_ins(to + PREFIX, RANDOM, NARROW);
    to[PREFIX + RANDOM] = 0;
    return to;
}

char *tmpnam(char *to)
{
    static char own[20];
    return temporary_name(to ? to : own);
}

char *tmpnam_r(char *to)
{
    return to ? temporary_name(to) : NULL;
}

char *tempnam(const char *folder, const char *prefix)
{
    enum { SHORTEST = sizeof "/123456" - 1, LONGEST = 4095 };
    if (folder)
        CHECK_STRING(folder);
    if (prefix)
        CHECK_STRING(prefix);
    size_t length = GUESSED_IN(SHORTEST, LONGEST);
    char *name = FAILS("finding a name") ? NULL : malloc(length + 1);
    if (name) {
        __memprove_fill_stand_ins(name, length, NARROW);
        name[length] = 0;
    }
    return name;
}
