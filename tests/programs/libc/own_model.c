/* A user's model over the primitives replaces a function without a body. */
#include "../support/common.h"

#include <memprove.h>

static int device_read(char *to, size_t size)
{
    memprove_fill_arbitrary(to, size);
    return (int)memprove_input("device_read", 3, 0);
}

int main(void)
{
    char frame[UNLESS_BUG(8, 7)];
    frame[device_read(frame, sizeof frame)] = 0; /* expect(BUG): out-of-bounds */
}
