/* A callback runs from its registration until it is taken back: between the operations of an open
 * file, when its URB is killed, and after the module has gone if nobody cancelled it. */
#include "support/include/subsystems.h"

struct port {
    struct timer_list timer;
    struct urb *urb;
    char *reply;
    char history[4];
};

int misc_register(struct miscdevice *device);
void misc_deregister(struct miscdevice *device);

static struct port *port;
module_licence;

static void port_expire(struct timer_list *timer)
{
    container_of(timer, struct port, timer)->history[0] = 0; /* expect(STILL_ARMED): use-after-free */
}

static void port_complete(struct urb *urb)
{
    *(char *)urb->context = 1; /* expect(KILLED_LATE): use-after-free */
}

static int port_interrupt(int irq, void *data)
{
#ifdef WHILE_OPEN
    port->history[irq % 16] = 0; /* expect(WHILE_OPEN): out-of-bounds */
#endif
    return IRQ_HANDLED;
}

static int port_open(void *inode, struct file *file)
{
    return request_threaded_irq(0, port_interrupt, NULL, 0, "port", file);
}

static long port_write(struct file *file, const char *user, unsigned long size, long long *position)
{
#ifndef ANY_POSITION
    if (*position < 4)
#endif
        port->history[*position] = 1; /* expect(ANY_POSITION): out-of-bounds */
    mod_timer(&port->timer, 0);
    return 0;
}

static int port_release(void *inode, struct file *file)
{
    free_irq(0, file);
#ifdef KILLED_LATE
    char *reply = port->urb->context = __kmalloc(1, GFP_KERNEL);
    _Bool is_submitted = reply && usb_submit_urb(port->urb, GFP_KERNEL) == 0;
    kfree(reply);
    if (is_submitted)
        usb_kill_urb(port->urb);
#else
    port->urb->context = port->history;
    usb_submit_urb(port->urb, GFP_KERNEL);
    usb_kill_urb(port->urb);
#endif
    return 0;
}

static const struct file_operations operations = {port_release, port_write, port_open};
static struct miscdevice device = {&operations};

int init_module(void)
{
    port = __kmalloc(sizeof *port, GFP_KERNEL);
    if (!port)
        return -ENOMEM;
    init_timer_key(&port->timer, port_expire);
    port->urb = usb_alloc_urb(0, GFP_KERNEL);
    if (port->urb) {
        port->urb->complete = port_complete;
        if (misc_register(&device) == 0)
            return 0;
    }
    usb_free_urb(port->urb);
    kfree(port);
    return -ENOMEM;
}

void cleanup_module(void)
{
    misc_deregister(&device);
#ifndef STILL_ARMED
    del_timer_sync(&port->timer);
#endif
    usb_free_urb(port->urb);
    kfree(port);
}
/* slow(WHILE_OPEN): */
