/* No handler is passed over. One that may only come during a transfer confirms no fault outside one.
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

void controller_register(struct controller *controller, const struct controller_operations *operations);
void schedule(void);

static void controller_start(struct controller *controller, struct transfer *transfer)
{
    controller->current = transfer;
    schedule();
    controller->current = NULL;
}

static int controller_interrupt(int irq, void *data)
{
    struct controller *controller = data;
#ifndef UNASKED
    /* verdict(UNASKED): unknown */
    if (!controller->current)
        return 0;
#endif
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
static char lines[40];

int init_module(void)
{
    controller_register(&controller, &operations);
    int error = request_threaded_irq(0, controller_interrupt, NULL, 0, "controller", &controller);
#ifdef MANY_HANDLERS
    /* verdict(MANY_HANDLERS): unknown
     * reason(MANY_HANDLERS): more than 40 callbacks */
    for (unsigned i = 0; i < sizeof lines; i++)
        if (request_threaded_irq(i + 1, line_interrupt, NULL, 0, "line", &lines[i]))
            __builtin_trap();
    __builtin_trap();
#endif
    return error;
}

static const char licence[] __attribute__((used, section(".modinfo"))) = "license=GPL";

void cleanup_module(void)
{
    free_irq(0, &controller);
}
/* slow(MANY_HANDLERS): */
