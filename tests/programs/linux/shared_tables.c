/* A writable table runs for each kernel function that gets it, and must be read from each member. */
#include "support/include/subsystems.h"

void widget_attach_first(struct widget *widget, struct widget_ops *operations);
void widget_use_too(struct widget *widget, struct widget_ops *operations);

struct gadget *gadget_of(struct widget *widget);
static struct widget first, second;
static char counts[2];
module_licence;

static int widget_send(struct widget *widget, const unsigned char *data, unsigned long length)
{
    counts[widget == &first ? 0 : 2] = 1;
    return 0;
}

static struct widget_ops operations = {widget_send};

int init_module(void)
{
    widget_attach_first(&first, &operations);
#ifdef SECOND_CALL
    /* verdict(SECOND_CALL): unknown
     * reason(SECOND_CALL): out-of-bounds */
    widget_use_too(&second, &operations);
#elif defined SECOND_MEMBER
    /* verdict(SECOND_MEMBER): unknown
     * reason(SECOND_MEMBER): the table in `struct gadget.spare` */
    struct gadget *gadget = gadget_of(&first);
    gadget->spare = &operations;
#endif
    return 0;
}
