/* A subsystem without a model is run from its types. What cannot be run, or finds its memory in a
 * way that is not known, is never called safe.
 * examines: keyer_send
 */
#include "support/include/subsystems.h"

struct keyer {
    const char *name;
    struct widget widget;
    unsigned char last;
};

static struct keyer *keyer;
module_licence;

static int keyer_send(struct widget *widget, const unsigned char *data, unsigned long length)
{
#ifndef EMPTY_DATA
    /* verdict(EMPTY_DATA): unknown */
    if (length)
#endif
        container_of(widget, struct keyer, widget)->last = data[length - 1];
    return 0;
}

static void keyer_notify(struct widget_event *event)
{
#if defined LOST_BLOCK
    /* verdict(LOST_BLOCK): unknown
     * reason(LOST_BLOCK): gets its `struct keyer` from the kernel */
    ((struct keyer *)event->cookie_of_another_kind)->last = 0;
#elif defined UNSIZED
    /* verdict(UNSIZED): unknown
     * reason(UNSIZED): whose size is not known */
    keyer->last = event->bytes[100];
#endif
}

static const struct widget_ops operations = {keyer_send, keyer_notify};

static void keyer_reset(void)
{
    keyer->last = 0;
}

int init_module(void)
{
    keyer = __kmalloc(sizeof *keyer, GFP_KERNEL);
    if (!keyer)
        return -ENOMEM;
    keyer->widget.ops = &operations;
    keyer_reset();
#ifdef AS_NUMBER
    /* verdict(AS_NUMBER): unknown
     * reason(AS_NUMBER): may hand `keyer_reset` to the kernel */
    widget_poke((unsigned long)keyer_reset);
#endif
#ifdef TABLE_TWICE
    /* verdict(TABLE_TWICE): unknown
     * reason(TABLE_TWICE): in `operations (for widget_show)` */
    void widget_show(const void *table);
    widget_show(&operations);
#endif
    int error = widget_register(&keyer->widget);
    if (error)
        kfree(keyer);
    return error;
}

void cleanup_module(void)
{
#ifndef STAYS_REGISTERED
    /* verdict(STAYS_REGISTERED): unknown */
    widget_unregister(&keyer->widget);
#endif
    kfree(keyer);
}
