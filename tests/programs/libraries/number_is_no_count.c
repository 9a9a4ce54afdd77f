/* A number beside a pointer that does not bound it. Pairing the two would make false findings. */
#include "../support/common.h"

int count_letter(const char *text, int letter)
{
    int found = 0;
    for (; *text; text++)
        found |= *text == letter;
    return found;
}

char *padded_copy(const char *name, size_t size)
{
    size_t length = strlen(name);
    char *copy = length < size ? calloc(size, 1) : NULL;
    return copy ? memcpy(copy, name, length) : NULL;
}

void set_limit(long *limit, long size)
{
    *limit = size;
}

int is_compatible(const char *version, int header_size)
{
    return version[0] == '2' && header_size == 16;
}
