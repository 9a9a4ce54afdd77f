/* Two cards at once, two interrupts with one handler, and messages that a user switches on. */
#include "support/include/subsystems.h"

struct sdio_driver {
    int (*probe)(struct sdio_func *);
    void (*remove)(struct sdio_func *);
    struct device_driver driver;
};

struct _ddebug {
    const char *format;
    int key;
};

int sdio_register_driver(struct sdio_driver *driver);
_Bool arch_static_branch(int *key, _Bool branch);
void debug_number(int number);

static char *slots[1];
static unsigned used;
module_licence;

static int card_interrupt(int irq, void *data)
{
    return *(char *)data; /* expect(ONE_FREED): use-after-free */
}

static int card_probe(struct sdio_func *card)
{
    char *state = devm_kmalloc(&card->dev, 1, GFP_KERNEL | GFP_ZERO);
#ifndef SECOND_CARD
    if (used == 1)
        return -ENOMEM;
#endif
    if (!state || request_threaded_irq(1, card_interrupt, NULL, 0, "in", state))
        return -ENOMEM;
    if (request_threaded_irq(2, card_interrupt, NULL, 0, "out", state)) {
        free_irq(1, state);
        return -ENOMEM;
    }
    slots[used++] = state; /* expect(SECOND_CARD): out-of-bounds */
    return 0;
}

static void card_remove(struct sdio_func *card)
{
    static struct _ddebug message;
    char *state = slots[--used];
    slots[used] = NULL;
    free_irq(1, state);
#ifndef ONE_FREED
    free_irq(2, state);
#endif
#ifdef IN_MESSAGE
    state = NULL;
#endif
    if (arch_static_branch(&message.key, 0))
        debug_number(*state); /* expect(IN_MESSAGE): null-deref */
}

static struct sdio_driver driver = {card_probe, card_remove};

int init_module(void)
{
    return sdio_register_driver(&driver);
}
