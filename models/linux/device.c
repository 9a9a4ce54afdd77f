/* Reference counts of devices and kobjects. Those that the module or a model began are released
 * when their count reaches 0. The kernel's own last. */
#include "linux/callbacks/table.h"

#define COUNT(object) ((int *)AT(object, "kobject.kref"))

typedef void releaser(void *);

static bool is_counted(void *object)
{
    return HAS("kobject.kref") && IS_OWN(object) && *COUNT(object);
}

void *kobject_get(void *object)
{
    if (is_counted(object))
        ++*COUNT(object);
    return object;
}

void kobject_init(void *object, void *type)
{
    SET(int, object, "kobject.kref", 1);
    SET(void *, object, "kobject.ktype", type);
}

int kobject_init_and_add(void *object, void *type)
{
    kobject_init(object, type);
    if (FAILS("kobject_init_and_add fails"))
        return __memprove_kernel_error("kobject_init_and_add");
    OFFER("&kobject kobj_type", object, type);
    return 0;
}

/* A struct device begins with its kobject, and is told apart by having no type here. */
static releaser *releaser_of(void *object)
{
    void *type = GET(void *, object, "kobject.ktype");
    if (type)
        return (releaser *)GET(void *, type, "kobj_type.release");
    void *release = GET(void *, object, "device.release");
    if (!release && (type = GET(void *, object, "device.type")))
        release = GET(void *, type, "device_type.release");
    if (!release && (type = GET(void *, object, "device.class")))
        release = GET(void *, type, "class.dev_release");
    return (releaser *)release;
}

void kobject_put(void *object)
{
    if (!is_counted(object) || --*COUNT(object))
        return;
    releaser *release = releaser_of(object);
    __memprove_take_back(object);
    if (release)
        release(object);
}

void *get_device(void *device) SAME_AS(kobject_get);
void put_device(void *device) SAME_AS(kobject_put);

void device_initialize(void *device)
{
    kobject_init(device, NULL);
}

void __memprove_begin_device(void *device, releaser *release)
{
    device_initialize(device);
    SET(releaser *, device, "device.release", release);
    SET(void *, device, "device.driver_data", NULL);
}

int device_register(void *device)
{
    device_initialize(device);
    if (FAILS("device_register fails"))
        return __memprove_kernel_error("device_register");
    OFFER("device", device);
    __memprove_may_call_early(device);
    return 0;
}

void device_unregister(void *device)
{
    __memprove_take_back(device);
    kobject_put(device);
}

int platform_device_register(void *device)
{
    if (!HAS("platform_device.dev"))
        return __memprove_kernel_status("platform_device_register");
    return device_register(AT(device, "platform_device.dev"));
}

/* With a device that the kernel allocated, it frees these two members. */
void platform_device_put(void *device)
{
    if (!HAS("platform_device.dev") || !IS_GIVEN(device))
        return;
    if (!IS_OWN(device)) {
        memprove_escape(GET(void *, device, "platform_device.driver_override"));
        memprove_escape(GET(void *, device, "platform_device.dev.platform_data"));
    }
    put_device(AT(device, "platform_device.dev"));
}

void platform_device_unregister(void *device)
{
    __memprove_may_release_unbound(device);
    platform_device_put(device);
}

/* These count references to what the kernel owns. */
void *usb_get_dev(void *object)
{
    return object;
}

void *usb_get_intf(void *object) SAME_AS(usb_get_dev);
void *pci_dev_get(void *object) SAME_AS(usb_get_dev);
void *of_node_get(void *object) SAME_AS(usb_get_dev);
void *fwnode_handle_get(void *object) SAME_AS(usb_get_dev);
