/* What a call right after the registration has changed is still there when probe goes on. */
#include "support/include/subsystems.h"

static char history[2];
static int lines_read;

static int chip_get(struct gpio_chip *chip, unsigned line)
{
    lines_read = 2;
    return 0;
}

static struct gpio_chip chip = {chip_get, 4};

int gpiochip_add(struct gpio_chip *chip);
void gpiochip_remove(struct gpio_chip *chip);

module_licence;

int init_module(void)
{
#ifndef TOO_LATE
    history[lines_read] = 1;
#endif
    if (gpiochip_add(&chip) != 0)
        return -ENOMEM;
#ifdef TOO_LATE
    history[lines_read] = 1; /* expect(TOO_LATE): out-of-bounds */
#endif
    return 0;
}

void cleanup_module(void)
{
    gpiochip_remove(&chip);
}
