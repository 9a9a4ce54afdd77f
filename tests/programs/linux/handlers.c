/* No handler is passed over: not one that waits for a callback which is never run, nor a ninth.
 * assumes: finds valid memory behind them
 */
#include "support/include/kernel.h"

struct transfer {
    unsigned status;
};

struct controller {
    struct transfer *current;
    unsigned history[2];
};

struct controller_operations {
    void (*start)(struct controller *, struct transfer *);
};

void controller_announce(const struct controller_operations *operations);

static void controller_start(struct controller *controller, struct transfer *transfer)
{
    controller->current = transfer;
}

static int controller_interrupt(int irq, void *data)
{
    struct controller *controller = data;
    controller->history[1] = controller->current->status;
#ifdef FAULT_IN_TRANSFER
    /* verdict(FAULT_IN_TRANSFER): unknown */
    controller->history[2 + irq % 2] = 0;
#endif
    return IRQ_HANDLED;
}

static int line_interrupt(int irq, void *data)
{
    return IRQ_HANDLED;
}

static const struct controller_operations operations = {controller_start};
static struct controller controller;
static char lines[8];

int init_module(void)
{
    controller_announce(&operations);
    int error = request_threaded_irq(0, controller_interrupt, NULL, 0, "controller", &controller);
#ifdef NINE_HANDLERS
    /* verdict(NINE_HANDLERS): unknown
     * reason(NINE_HANDLERS): more than 8 callbacks */
    for (unsigned i = 0; i < sizeof lines; i++)
        if (request_threaded_irq(i + 1, line_interrupt, NULL, 0, "line", &lines[i]))
            return -ENOMEM;
#endif
    return error;
}

static const char licence[] __attribute__((used, section(".modinfo"))) = "license=GPL";

void cleanup_module(void)
{
    free_irq(0, &controller);
}

/* slow(NINE_HANDLERS): */
