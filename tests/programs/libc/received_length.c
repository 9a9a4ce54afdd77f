/* A length that comes from a descriptor is not to be trusted. */
#include "../support/common.h"

#include <sys/socket.h>
#include <unistd.h>

int main(void)
{
    unsigned char length;
    char body[100];
    if (recv(0, &length, 1, 0) != 1 || length > UNLESS_BUG(99, 100))
        return 1;
    ssize_t count = read(0, body, length);
    if (count >= 0)
        body[count] = 0; /* expect(BUG): out-of-bounds */
}
