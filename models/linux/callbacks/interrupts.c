/* Interrupt handlers. Each may run any number of times until its interrupt is freed. */
#include "linux/callbacks/table.h"

enum { IRQ_WAKE_THREAD = 2 };

typedef int handler(int irq, void *data);

static void run_interrupt(struct callback *callback)
{
    handler *first = callback->first, *threaded = callback->second;
    void *data = callback->key;
    int irq = (int)memprove_input("the interrupt", 31, 0);
    memprove_note_step("an interrupt arrives");
    __memprove_timing = COMES_FROM_HARDWARE;
    if ((!first || first(irq, data) == IRQ_WAKE_THREAD) && threaded)
        threaded(irq, data);
}

/* Several interrupts with one handler and one context share a row, which counts the others. */
#define NUMBER(row) ((int)(long)(row)->more.d)
#define OTHERS(row) (*(long *)&(row)->more.e)

struct request {
    int irq;
    void *data, *first, *threaded;
    struct callback *found;
};

static void count_again(struct callback *row, void *state)
{
    const struct request *asked = state;
    if (ARE_SAME(row->key, asked->data) && row->first == asked->first &&
        row->second == asked->threaded)
        OTHERS(row)++;
}

/* Drivers mark an interrupt that they do not hold by a number that is not positive. */
static int request(int irq, handler *first, handler *threaded, void *data, unsigned traits)
{
    if (FAILS("request_irq fails"))
        return __memprove_kernel_error("request_irq");
    if (!IS_CONSTANT(irq))
        memprove_assume(irq > 0);
    struct request asked = {.data = data, first, threaded};
    if (ADD_CALLBACK(run_interrupt, data, first, threaded, .traits = IS_EVENT | traits,
                     .more.d = (void *)(long)(traits ? irq : 0)) == 0 &&
        traits)
        __memprove_each_callback(run_interrupt, count_again, &asked);
    __memprove_may_interrupt_early(data);
    return 0;
}

int request_threaded_irq(unsigned irq, handler *first, handler *threaded, UNUSED long flags,
                         UNUSED const char *name, void *data)
{
    return request((int)irq, first, threaded, data, OUTLIVES_DEVICE);
}

int request_any_context_irq(unsigned irq, handler *first, long flags, const char *name, void *data)
{
    return request_threaded_irq(irq, first, NULL, flags, name, data);
}

int devm_request_threaded_irq(UNUSED void *device, unsigned irq, handler *first, handler *threaded,
                              UNUSED long flags, UNUSED const char *name, void *data)
{
    return request((int)irq, first, threaded, data, 0);
}

int devm_request_any_context_irq(void *device, unsigned irq, handler *first, long flags,
                                 const char *name, void *data)
{
    return devm_request_threaded_irq(device, irq, first, NULL, flags, name, data);
}

static void prefer_same_number(struct callback *row, void *state)
{
    struct request *asked = state;
    if (ARE_SAME(row->key, asked->data) &&
        (!asked->found || memprove_is_known(NUMBER(row) == asked->irq)))
        asked->found = row;
}

const void *free_irq(unsigned irq, void *data)
{
    struct request asked = {.irq = (int)irq, .data = data};
    __memprove_each_callback(run_interrupt, prefer_same_number, &asked);
    if (asked.found && OTHERS(asked.found))
        OTHERS(asked.found)--;
    else if (asked.found)
        __memprove_cancel_row(asked.found);
    return __memprove_kernel_object();
}

void devm_free_irq(UNUSED void *device, unsigned irq, void *data)
{
    free_irq(irq, data);
}
