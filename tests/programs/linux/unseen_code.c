/* Memory that reaches a device through a scatter list holds anything. Where it reaches code that
 * is not run, there is no proof. */
#include "support/include/events.h"
#include "support/include/subsystems.h"

enum { FROM_DEVICE = 2 };

struct scatterlist {
    unsigned long page_link, dma_address;
    unsigned length;
};

void sg_init_one(struct scatterlist *list, const void *buffer, unsigned size);
unsigned dma_map_sg_attrs(struct device *, struct scatterlist *list, int count, int direction);
int cipher_run(struct scatterlist *list);
void static_key_enable(int *key);
void handler_poke(unsigned long word);

static char names[4];
static int key;
module_licence;

static int widget_send(struct widget *widget, const unsigned char *data, unsigned long length)
{
    return 0;
}

#ifdef TWO_PLACES
/* verdict(TWO_PLACES): unknown
 * reason(TWO_PLACES): `widget_send` in `spare_operations` */
static const struct widget_ops spare_operations = {widget_send};
#endif
static const struct widget_ops operations = {widget_send};
static struct widget widget = {&operations};

int init_module(void)
{
    unsigned char answer[2] = {0};
    struct scatterlist list;
    sg_init_one(&list, answer, sizeof answer);
    if (!dma_map_sg_attrs(NULL, &list, 1, FROM_DEVICE))
        return -ENOMEM;
#ifndef TRUSTED
    answer[0] %= sizeof names;
#endif
    names[answer[0]] = 1; /* expect(TRUSTED): out-of-bounds */
    trace_frame_sent("constant", 1);
#ifdef WHILE_TRACED
    if (trace_frame_sent_enabled())
        names[answer[1]] = 1; /* expect(WHILE_TRACED): out-of-bounds */
#endif
#ifdef TRACED
    /* verdict(TRACED): unknown
     * reason(TRACED): the code of tracepoints is not checked */
    trace_frame_sent(names, 8);
    return -ENOMEM;
#elif defined CIPHER
    /* verdict(CIPHER): unknown
     * reason(CIPHER): a scatter list whose use has no model */
    cipher_run(&list);
    return -ENOMEM;
#elif defined SWITCHED
    /* verdict(SWITCHED): unknown
     * reason(SWITCHED): switches a static key */
    static_key_enable(&key);
    return -ENOMEM;
#elif defined TWO_PLACES
    handler_poke((unsigned long)&spare_operations);
#endif
    return widget_register(&widget);
}
