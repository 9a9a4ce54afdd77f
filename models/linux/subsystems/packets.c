/* Network devices, and the drivers that build on usbnet. A socket buffer has its real head, data
 * and tail. */
#include "linux/subsystems/contract.h"

/* clang-format off */
ELSEWHERE(net_device_ops, ndo_open) ELSEWHERE(net_device_ops, ndo_stop)
ELSEWHERE(net_device_ops, ndo_init) ELSEWHERE(net_device_ops, ndo_uninit)
ELSEWHERE(net_device, priv_destructor)
ELSEWHERE(driver_info, bind) ELSEWHERE(driver_info, unbind)
    /* clang-format on */

    enum {
        ETHERNET_HEADER = 14,
        ETHERNET_MTU = 1500,
        HEADROOM = 16,
        TX_BUSY = 0x10,
        URB_HEADROOM = 64
    };

void *__alloc_skb(unsigned size, gfp_t flags);
void *skb_put(void *buffer, unsigned size);
void *skb_pull(void *buffer, unsigned size);
void consume_skb(void *buffer);
void *alloc_etherdev_mqs(int size);

static void *new_packet(void *device, size_t headroom, size_t length, size_t room)
{
    void *buffer = __alloc_skb((unsigned)(headroom + room), GFP_NOFAIL);
    skb_put(buffer, (unsigned)(headroom + length));
    skb_pull(buffer, (unsigned)headroom);
    SET(void *, buffer, "sk_buff.dev", device);
    return buffer;
}

static void *new_outgoing_packet(void *device)
{
    size_t header = GET(unsigned short, device, "net_device.hard_header_len");
    size_t mtu = GET(unsigned, device, "net_device.mtu");
    bool is_ethernet = !IS_CONSTANT(mtu) || !mtu;
    size_t least = is_ethernet ? ETHERNET_HEADER : header;
    memprove_note_condition("packets that are sent lie in one piece, and within the first MTU");
    size_t length = least + (size_t)memprove_guess(16);
    memprove_assume(length <= least + (is_ethernet ? ETHERNET_MTU : mtu));
    return new_packet(device, HEADROOM + GET(unsigned short, device, "net_device.needed_headroom"),
                      length, length + GET(unsigned short, device, "net_device.needed_tailroom"));
}

/* The driver may have stopped the queue, and frees the packet when the hardware says so. */
CONTRACT(net_device_ops, ndo_start_xmit)
{
    memprove_assume(__memprove_is_open(holder));
    void *packet = new_outgoing_packet(holder);
    memprove_doubt("the stack may never send that packet at that moment");
    if ((int)CALL(packet, holder) == TX_BUSY)
        consume_skb(packet);
}

CONTRACT(net_device_ops, ndo_tx_timeout)
{
    memprove_assume(__memprove_is_open(object));
    memprove_doubt("the transmitter may never time out at that moment");
    CALL(object, 0);
}

CONTRACT(net_device_ops, ndo_set_rx_mode)
{
    memprove_assume(__memprove_is_open(object));
    CALL(object);
}

/* The driver itself says how long these buffers are. */
static void fill_table(void *function, void *device, void *operations, size_t entry_size,
                       bool is_text)
{
    enum { STATISTICS = 1 };
    void *counter = GET(void *, operations, "ethtool_ops.get_sset_count");
    long set = is_text ? (long)__memprove_pick(3) : STATISTICS;
    int count = counter ? (int)CALL_ON(counter, device, set) : 0;
    memprove_assume(count > 0);
    void *buffer = __memprove_lend((size_t)count * entry_size);
    CALL(device, is_text ? set : (long)__memprove_kernel_object(), buffer);
    __memprove_release(buffer);
}

CONTRACT(ethtool_ops, get_strings)
{
    fill_table(function, object, table, 32, 1);
}

CONTRACT(ethtool_ops, get_ethtool_stats)
{
    fill_table(function, object, table, 8, 0);
}

CONTRACT(ethtool_ops, get_regs)
{
    void *measure = GET(void *, table, "ethtool_ops.get_regs_len");
    int size = measure ? (int)CALL_ON(measure, object) : 0;
    memprove_assume(size > 0);
    void *buffer = __memprove_lend((size_t)size), *request = __memprove_kernel_object();
    SET(int, request, "ethtool_regs.len", size);
    CALL(object, request, buffer);
    __memprove_release(buffer);
}

#define USBNET(type, name) GET(type, object, "usbnet." name)

static void *info_of(void *object)
{
    return USBNET(void *, "driver_info");
}

int usbnet_probe(void *interface, void *id)
{
    void *info = GET(void *, id, "usb_device_id.driver_info");
    if (!IS_OWN(info) || !HAS("usbnet.net"))
        return __memprove_kernel_status("usbnet_probe");
    char *device = alloc_etherdev_mqs((int)__memprove_size("usbnet"));
    if (!device)
        return -ENOMEM;
    void *object = device + ALIGN(__memprove_size("net_device"), 32);
    void *bind = GET(void *, info, "driver_info.bind");
    __memprove_populate("usbnet", object);
    SET(void *, object, "usbnet.net", device);
    SET(void *, object, "usbnet.intf", interface);
    SET(void *, object, "usbnet.udev", __memprove_kernel_object());
    SET(void *, object, "usbnet.driver_info", info);
    SET(void *, object, "usbnet.driver_priv", NULL);
    SET(size_t, object, "usbnet.rx_urb_size", 0);
    SET(unsigned, object, "usbnet.hard_mtu", ETHERNET_HEADER + ETHERNET_MTU);
    SET(unsigned, device, "net_device.mtu", ETHERNET_MTU);
    SET(unsigned short, device, "net_device.hard_header_len", ETHERNET_HEADER);
    int error = bind ? (int)CALL_ON(bind, object, interface) : 0;
    if (error < 0) {
        free_netdev(device);
        return error;
    }
    if (!USBNET(size_t, "rx_urb_size"))
        SET(size_t, object, "usbnet.rx_urb_size", USBNET(unsigned, "hard_mtu"));
    SET(void *, interface, "usb_interface.dev.driver_data", object);
    __memprove_add_openable(device, NULL, NULL);
    OFFER("usbnet", object);
    return 0;
}

void usbnet_disconnect(void *interface)
{
    void *object = GET(void *, interface, "usb_interface.dev.driver_data");
    if (!IS_OWN(object) || !HAS("usbnet.net"))
        return;
    void *unbind = GET(void *, info_of(object), "driver_info.unbind");
    __memprove_remove_openable(USBNET(void *, "net"));
    __memprove_take_back(object);
    if (unbind)
        CALL_ON(unbind, object, interface);
    SET(void *, interface, "usb_interface.dev.driver_data", NULL);
    free_netdev(USBNET(void *, "net"));
}

/* These helpers keep the device's interfaces and descriptors, or a context, in `data`. */
int usbnet_generic_cdc_bind(void *object)
{
    if (FAILS("binding a CDC device fails"))
        return __memprove_kernel_error("usbnet_generic_cdc_bind");
    for (size_t at = 0; at < __memprove_size("usbnet.data"); at += sizeof(void *))
        *(void **)(AT(object, "usbnet.data") + at) = memprove_on_demand();
    return 0;
}

int usbnet_ether_cdc_bind(void *object) SAME_AS(usbnet_generic_cdc_bind);
int usbnet_cdc_bind(void *object) SAME_AS(usbnet_generic_cdc_bind);

/* These also agree with the device on the size of its transfers. */
int generic_rndis_bind(void *object)
{
    SET(size_t, object, "usbnet.rx_urb_size", (size_t)memprove_guess(16));
    return usbnet_generic_cdc_bind(object);
}

int cdc_ncm_bind_common(void *object) SAME_AS(generic_rndis_bind);

void usbnet_skb_return(UNUSED void *object, void *packet)
{
    consume_skb(packet);
}

/* The device fills any part of a buffer of the size that the driver asked for. */
CONTRACT(driver_info, rx_fixup)
{
    size_t room = USBNET(size_t, "rx_urb_size");
    size_t length = __memprove_below("the length of the frame", room + 1);
    void *packet = new_packet(USBNET(void *, "net"), URB_HEADROOM, length, room);
    CALL(object, packet);
    consume_skb(packet);
}

CONTRACT(driver_info, tx_fixup)
{
    void *packet = new_outgoing_packet(USBNET(void *, "net"));
    memprove_doubt("the stack may never send that packet at that moment");
    consume_skb((void *)CALL(object, packet, 0));
}

BUS_PROBE(phy_driver)
{
    int (*probe)(void *) = GET(void *, driver, "phy_driver.probe");
    SET(void *, device, "phy_device.drv", driver);
    SET(void *, device, "phy_device.priv", NULL);
    return probe ? probe(device) : 0;
}

static void fill_counters(void *function, void *device, void *driver, size_t entry_size,
                          bool is_text)
{
    void *counter = GET(void *, driver, "phy_driver.get_sset_count");
    int count = counter ? (int)CALL_ON(counter, device) : 0;
    memprove_assume(count > 0);
    void *buffer = __memprove_lend((size_t)count * entry_size);
    CALL(device, is_text ? buffer : __memprove_kernel_object(), buffer);
    __memprove_release(buffer);
}

CONTRACT(phy_driver, get_strings)
{
    fill_counters(function, object, table, 32, 1);
}

CONTRACT(phy_driver, get_stats)
{
    fill_counters(function, object, table, 8, 0);
}
