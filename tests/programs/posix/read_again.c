/* Bytes that the program has written, or has read before, are no inputs under any name or offset.
 * verdict(RENAMED): unknown
 * verdict(SPELLED): unknown
 * verdict(OPENED_FIRST): unknown
 * verdict(REOPENED): unknown
 * verdict(SOUGHT): unknown
 * verdict(POSITIONED): unknown
 */
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static char counts[4];

static FILE *open_or_exit(const char *name, const char *mode)
{
    FILE *file = fopen(name, mode);
    if (!file)
        exit(1);
    return file;
}

static unsigned char byte_at(FILE *file, long offset)
{
    unsigned char byte;
    if (fseek(file, offset, SEEK_SET) != 0 || fread(&byte, 1, 1, file) != 1)
        exit(1);
    return byte;
}

static void save(const char *name)
{
    FILE *file = open_or_exit(name, "w");
    if (fputc(1, file) == EOF || fclose(file) != 0)
        exit(1);
}

int main(void)
{
    FILE *file = open_or_exit("data", "r");
    unsigned char index = 0;
#if defined RENAMED
    save("new");
    if (rename("new", "saved") == 0)
        index = byte_at(open_or_exit("saved", "r"), 0);
#elif defined SPELLED
    save("saved");
    index = byte_at(open_or_exit("./saved", "r"), 0);
#elif defined OPENED_FIRST
    save("data");
    index = byte_at(file, 0);
#elif defined REOPENED
    if (byte_at(file, 0) < 4 && fclose(file) == 0)
        index = byte_at(open_or_exit("data", "r"), 0);
#elif defined SOUGHT
    if (byte_at(file, 8) < 4)
        index = byte_at(file, 8);
#elif defined POSITIONED
    int descriptor = open("index", O_RDONLY);
    if (pread(descriptor, &index, 1, 8) != 1 || index >= 4 || pread(descriptor, &index, 1, 8) != 1)
        return 1;
#elif defined FURTHER
    save("else");
    index = byte_at(file, byte_at(file, 8));
#endif
    counts[index]++; /* expect(FURTHER): out-of-bounds */
}
