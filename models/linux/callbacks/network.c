/* Registered network and CAN devices, whose interfaces go up and down. */
#include "linux/callbacks/table.h"

int register_netdev(void *device)
{
    void *operations = GET(void *, device, "net_device.netdev_ops");
    int (*initialise)(void *) =
        operations ? GET(void *, operations, "net_device_ops.ndo_init") : NULL;
    if (FAILS("register_netdev fails") || (initialise && initialise(device)))
        return __memprove_kernel_error("register_netdev");
    if (operations)
        __memprove_add_openable(device, GET(void *, operations, "net_device_ops.ndo_open"),
                                GET(void *, operations, "net_device_ops.ndo_stop"));
    OFFER("net_device", device);
    __memprove_may_call_early(device);
    return 0;
}

void unregister_netdev(void *device)
{
    void (*destroy)(void *) = GET(void *, device, "net_device.priv_destructor");
    void *operations = GET(void *, device, "net_device.netdev_ops");
    void (*finalise)(void *) =
        IS_OWN(operations) ? GET(void *, operations, "net_device_ops.ndo_uninit") : NULL;
    __memprove_remove_openable(device);
    __memprove_take_back(device);
    if (finalise)
        finalise(device);
    if (IS_GIVEN(destroy))
        destroy(device);
    if (GET(bool, device, "net_device.needs_free_netdev"))
        free_netdev(device);
}

int devm_register_netdev(void *parent, void *device)
{
    int error = register_netdev(device);
    if (!error && (error = devm_add_action(parent, unregister_netdev, device)))
        unregister_netdev(device);
    return error;
}

/* The kernel's own test reads a bit that no model sets. */
bool netif_running(void *device)
{
    memprove_check_read(device, 1);
    if (!IS_OWN(device))
        return CHOOSE("the interface is up");
    return __memprove_is_open(device);
}

int register_netdevice(void *device) SAME_AS(register_netdev);
int register_candev(void *device) SAME_AS(register_netdev);
void unregister_netdevice_queue(void *device) SAME_AS(unregister_netdev);
void unregister_candev(void *device) SAME_AS(unregister_netdev);
