/* Network and CAN devices and small radios, with the driver's private area behind them. */
#include "linux/callbacks/table.h"

enum { NETDEV_ALIGN = 32 };

#define AREA_OFFSET ALIGN(__memprove_size("net_device"), NETDEV_ALIGN)

void *alloc_netdev_mqs(int size, UNUSED const char *name, UNUSED unsigned char naming,
                       void (*set_up)(void *))
{
    void *device = __kmalloc(AREA_OFFSET + (size_t)size, GFP_ZERO);
    if (!device)
        return NULL;
    __memprove_populate("net_device", device);
    SET(unsigned, device, "net_device.priv_len", (unsigned)size);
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

/* A radio for IEEE 802.15.4 keeps its operations between the struct and the private area. */
#define RADIO_OPERATIONS(radio) (*(void **)((char *)(radio) + RADIO_SIZE - sizeof(void *)))
#define RADIO_SIZE ALIGN(__memprove_size("ieee802154_hw") + sizeof(void *), NETDEV_ALIGN)

void *ieee802154_alloc_hw(size_t size, void *operations)
{
    char *radio = __kmalloc(RADIO_SIZE + size, GFP_ZERO);
    if (!radio)
        return NULL;
    __memprove_populate("ieee802154_hw", radio);
    SET(void *, radio, "ieee802154_hw.priv", radio + RADIO_SIZE);
    RADIO_OPERATIONS(radio) = operations;
    return radio;
}

void ieee802154_free_hw(void *radio)
{
    memprove_check_write(radio, 1);
    kfree(radio);
}

int ieee802154_register_hw(void *radio)
{
    if (FAILS("ieee802154_register_hw fails"))
        return __memprove_kernel_error("ieee802154_register_hw");
    OFFER("&ieee802154_hw ieee802154_ops", radio, RADIO_OPERATIONS(radio));
    __memprove_call_early(radio);
    return 0;
}

void ieee802154_unregister_hw(void *radio)
{
    __memprove_take_back(radio);
}
