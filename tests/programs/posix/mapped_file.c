/* A mapped file has no terminator if it fills its last page. */
#include <fcntl.h>
#include <stddef.h>
#include <sys/mman.h>
#include <sys/stat.h>

int main(void)
{
    struct stat status;
    int file = open("input", O_RDONLY);
    if (file < 0 || fstat(file, &status) != 0)
        return 1;
    const char *text = mmap(NULL, status.st_size, PROT_READ, MAP_PRIVATE, file, 0);
    if (text == MAP_FAILED)
        return 1;
    int lines = 0;
    for (off_t i = 0; i < status.st_size; i++)
        lines += text[i] == '\n';
#ifdef BUG
    lines += text[status.st_size]; /* expect(BUG): out-of-bounds */
#endif
    munmap((void *)text, status.st_size);
    return lines;
}

/* slow(BUG): */
