/* What a program reads from its own pipe is no input, and what it reads from a file is.
 * verdict: unknown
 */
#include <fcntl.h>
#include <unistd.h>

int main(void)
{
    int ends[2], counts[4] = {0};
    unsigned char kind = 2;
    if (pipe(ends) != 0 || write(ends[1], &kind, 1) != 1)
        return 1;
#ifdef FOREIGN
    /* verdict(FOREIGN): unsafe */
    ends[0] = open("input", O_RDONLY);
#endif
    if (read(ends[0], &kind, 1) == 1)
        counts[kind]++; /* expect(FOREIGN): out-of-bounds */
    return counts[0];
}
