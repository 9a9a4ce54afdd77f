/* A driver whose globals outlast a device: a later device sees them, and unloading loses them. */
#include "support/include/kernel.h"

static char *shared_table;
static char *names[2];
static unsigned device_count;

static void drop_name(void *place)
{
    kfree(*(char **)place);
    *(char **)place = NULL;
}

static int registry_probe(struct platform_device *device) /* expect(LEFT_IN_DEVICE): leak */
{
#ifdef LEFT_IN_DEVICE
    device->dev.platform_data = __kmalloc(8, GFP_KERNEL);
#endif
#ifndef THIRD_DEVICE
    if (device_count >= 2)
        return -ENOMEM;
#endif
    char **place = &names[device_count++];
    if (devm_add_action(&device->dev, drop_name, place))
        return -ENOMEM;
    *place = __kmalloc(8, GFP_KERNEL); /* expect(THIRD_DEVICE): out-of-bounds */
    if (!shared_table)
        shared_table = __kmalloc(64, GFP_KERNEL);
    return shared_table ? 0 : -ENOMEM;
}

static struct platform_driver registry_driver = {.probe = registry_probe};

static const char licence[] __attribute__((used, section(".modinfo"))) = "license=GPL";

int init_module(void)
{
    return __platform_driver_register(&registry_driver, NULL);
}

void cleanup_module(void) /* expect(KEEPS_TABLE): leak */
{
    platform_driver_unregister(&registry_driver);
#ifndef KEEPS_TABLE
    kfree(shared_table);
#endif
}
