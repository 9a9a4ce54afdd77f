/* Network devices and socket buffers. */
#include "kernel.h"

enum { NETDEV_ALIGN = 32, LARGEST_SHARED_INFO = 512 };

#define AREA_OFFSET ALIGN(__memprove_size("net_device"), NETDEV_ALIGN)

void *alloc_netdev_mqs(int size, UNUSED const char *name, UNUSED unsigned char naming,
                       void (*set_up)(void *))
{
    void *device = __kmalloc(AREA_OFFSET + (size_t)size, GFP_ZERO);
    if (!device)
        return NULL;
    __memprove_populate("net_device", device);
    if (set_up)
        set_up(device);
    return device;
}

void free_netdev(void *device)
{
    memprove_check_write(device, 1);
    kfree(device);
}

void *alloc_etherdev_mqs(int size)
{
    return alloc_netdev_mqs(size, NULL, 0, NULL);
}

void *devm_alloc_etherdev_mqs(UNUSED void *parent, int size)
{
    return __memprove_manage(alloc_etherdev_mqs(size), free_netdev);
}

/* The private area begins with a can_priv, and the array of echo buffers follows it. */
void *alloc_candev_mqs(int size, unsigned echo_count)
{
    int echoes = ALIGN(size, NETDEV_ALIGN);
    char *device = alloc_etherdev_mqs(echoes + (int)(echo_count * sizeof(void *)));
    if (!device)
        return NULL;
    char *area = device + AREA_OFFSET;
    __memprove_populate("can_priv", area);
    SET(void *, area, "can_priv.dev", device);
    SET(unsigned, area, "can_priv.echo_skb_max", echo_count);
    SET(void *, area, "can_priv.echo_skb", echo_count ? area + echoes : NULL);
    return device;
}

void free_candev(void *device) SAME_AS(free_netdev);

/* The data follows the sk_buff in one block. On 64 bits, `tail` and `end` count from `head`. */
void *__alloc_skb(unsigned size, gfp_t flags)
{
    char *buffer =
        __kmalloc(__memprove_size("sk_buff") + size + LARGEST_SHARED_INFO, flags | GFP_ZERO);
    if (!buffer)
        return NULL;
    char *head = buffer + __memprove_size("sk_buff");
    memprove_fill_arbitrary(head, size);
    SET(void *, buffer, "sk_buff.head", head);
    SET(void *, buffer, "sk_buff.data", head);
    SET(unsigned, buffer, "sk_buff.end", size);
    SET(int, buffer, "sk_buff.users", 1);
    return buffer;
}

void *__netdev_alloc_skb(void *device, unsigned size, gfp_t flags)
{
    enum { PADDING = 64 };
    void *buffer = __alloc_skb(size + PADDING, flags);
    if (!buffer)
        return NULL;
    SET(char *, buffer, "sk_buff.data", GET(char *, buffer, "sk_buff.head") + PADDING);
    SET(unsigned, buffer, "sk_buff.tail", PADDING);
    SET(void *, buffer, "sk_buff.dev", device);
    return buffer;
}

void consume_skb(void *buffer)
{
    if (!IS_OWN(buffer))
        return;
    int users = GET(int, buffer, "sk_buff.users");
    SET(int, buffer, "sk_buff.users", users - 1);
    if (users <= 1)
        kfree(buffer);
}

void kfree_skb_reason(void *buffer) SAME_AS(consume_skb);
void __dev_kfree_skb_any(void *buffer) SAME_AS(consume_skb);
void __dev_kfree_skb_irq(void *buffer) SAME_AS(consume_skb);

int netif_rx(void *buffer)
{
    consume_skb(buffer);
    return (int)CHOOSE("the packet is dropped");
}

int netif_receive_skb(void *buffer) SAME_AS(netif_rx);

static void add_length(void *buffer, unsigned change)
{
    SET(unsigned, buffer, "sk_buff.len", GET(unsigned, buffer, "sk_buff.len") + change);
}

void *skb_put(void *buffer, unsigned size)
{
    unsigned tail = GET(unsigned, buffer, "sk_buff.tail");
    if (HAS("sk_buff.end") && IS_OWN(buffer) &&
        (size_t)tail + size > GET(unsigned, buffer, "sk_buff.end"))
        memprove_fail("out-of-bounds", "skb_put goes past the end of the buffer");
    SET(unsigned, buffer, "sk_buff.tail", tail + size);
    add_length(buffer, size);
    return HAS("sk_buff.head") ? GET(char *, buffer, "sk_buff.head") + tail
                               : __memprove_kernel_object();
}

static void *move_start(void *buffer, long change)
{
    if (!HAS("sk_buff.data"))
        return __memprove_kernel_object();
    add_length(buffer, (unsigned)-change);
    return *(char **)AT(buffer, "sk_buff.data") += change;
}

void *skb_push(void *buffer, unsigned size)
{
    return move_start(buffer, -(long)size);
}

void *skb_pull(void *buffer, unsigned size)
{
    return size > GET(unsigned, buffer, "sk_buff.len") ? NULL : move_start(buffer, size);
}
