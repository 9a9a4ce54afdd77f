/* What ioctl writes depends on the request, and a terminal may have no columns.
 * verdict(OTHER): unknown
 * reason(OTHER): a request that is not modelled
 */
#include <fcntl.h>
#include <sys/ioctl.h>

int main(void)
{
    struct winsize size;
    char line[65536];
    fcntl(1, F_SETFL, fcntl(1, F_GETFL) | O_NONBLOCK);
#ifdef OTHER
    ioctl(1, 0x12345, &size);
#elif defined NARROW
    ioctl(1, FIONREAD, &(short){0}); /* expect(NARROW): out-of-bounds */
#endif
    if (ioctl(1, TIOCGWINSZ, &size) != 0)
        return 1;
#ifndef EMPTY
    if (size.ws_col == 0)
        return 1;
#endif
    line[size.ws_col - 1] = '\n'; /* expect(EMPTY): out-of-bounds */
}
