/* A small function that a driver can run, and one that rests on the kernel's own state. */
#include "../include/linux/kconfig.h"

static unsigned calls;

unsigned scale_to_byte(unsigned percent)
{
    return percent > 100 ? 255 : percent * 255 / 100;
}
EXPORT_SYMBOL(scale_to_byte);

unsigned count_calls(void)
{
    return calls++;
}
EXPORT_SYMBOL(count_calls);
