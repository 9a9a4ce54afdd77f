/* Outside code may change errno and the globals that the program only declares, unless it is pure.
 * verdict(GLOBAL): unknown
 */
#include "../support/common.h"

#include <errno.h>

extern int position;
void work(void);
int measure(void) __attribute__((pure));

int main(void)
{
    char *block = allocate(4);
    errno = 0;
    position = 0;
    block[position + errno] = (char)measure();
    assert(errno == 0 && position == 0);
    work();
#ifdef GLOBAL
    block[position] = 0;
#elif defined BUG
    if (errno)
        free(block);
#endif
    free(block); /* expect(BUG): double-free */
}
