/* Code without an init function is still the kernel's to call: its callbacks must run, and its
 * functions get no arguments that a finding could rest on.
 * condition: no file that was left out
 */
#include "support/include/subsystems.h"

int devm_request_threaded_irq(struct device *, unsigned irq, int (*handler)(int, void *), void *thread, long flags,
                              const char *name, void *data);

static char names[4];
module_licence;

static int part_interrupt(int irq, void *data)
{
#ifdef IN_CALLBACK
    /* verdict(IN_CALLBACK): unknown */
    names[4 + irq % 2] = 0;
#endif
    return IRQ_HANDLED;
}

void part_start(unsigned index)
{
#ifndef ANY_INDEX
    /* verdict(ANY_INDEX): unknown */
    index %= sizeof names;
#endif
    names[index] = 1;
    devm_request_threaded_irq(NULL, 1, part_interrupt, NULL, 0, "part", names);
}
