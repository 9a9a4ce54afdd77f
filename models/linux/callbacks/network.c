/* Registered network and CAN devices, whose interfaces go up and down. */
#include "linux/callbacks/table.h"

PAIRED_CALLBACK(run_interface, "the network interface goes up and down")

int register_netdev(void *device)
{
    void *operations = GET(void *, device, "net_device.netdev_ops");
    if (CHOOSE("register_netdev fails"))
        return __memprove_kernel_error("register_netdev");
    if (operations)
        __memprove_add_callback(run_interface, device,
                                GET(void *, operations, "net_device_ops.ndo_open"),
                                GET(void *, operations, "net_device_ops.ndo_stop"));
    return 0;
}

void unregister_netdev(void *device)
{
    void (*destroy)(void *) = GET(void *, device, "net_device.priv_destructor");
    __memprove_cancel_callback(run_interface, device);
    if (IS_GIVEN(destroy))
        destroy(device);
    if (GET(bool, device, "net_device.needs_free_netdev"))
        free_netdev(device);
}

int register_netdevice(void *device) SAME_AS(register_netdev);
int register_candev(void *device) SAME_AS(register_netdev);
void unregister_candev(void *device) SAME_AS(unregister_netdev);
