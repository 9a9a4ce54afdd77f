/* The kernel calls at awkward moments: before probe has ended, after the device has gone, and after
 * root has changed a parameter. */
#include "support/include/subsystems.h"

struct kernel_param {
    const void *ops;
    unsigned short perm;
    void *arg;
};

extern const long param_ops_byte[];
int misc_register(struct miscdevice *device);
void misc_deregister(struct miscdevice *device);

#ifdef WRITABLE
#define MODE 0644
#else
#define MODE 0444
#endif

static unsigned char slot;
static const struct kernel_param slot_parameter
    __attribute__((used, section("__param"))) = {param_ops_byte, MODE, &slot};

struct meter {
    struct miscdevice misc;
    char slots[4];
};

static struct meter lasting;

static long meter_write(struct file *file, const char *user, unsigned long size, long long *position)
{
    struct meter *meter = file->private_data;
    meter->slots[slot] = 1; /* expect(WRITABLE): out-of-bounds */ /* expect(MANAGED): use-after-free */
    return 0;
}

static const struct file_operations operations = {.write = meter_write};

static int meter_probe(struct platform_device *device)
{
    struct meter *meter = &lasting;
#ifdef MANAGED
    meter = devm_kmalloc(&device->dev, sizeof *meter, GFP_ZERO);
    if (!meter)
        return -ENOMEM;
#endif
    if (slot >= sizeof meter->slots)
        return -ENOMEM;
    meter->misc.fops = &operations;
    device->dev.driver_data = meter;
    return misc_register(&meter->misc);
}

static int meter_remove(struct platform_device *device)
{
    misc_deregister(device->dev.driver_data);
    return 0;
}

static struct platform_driver meter_driver = {.probe = meter_probe, .remove = meter_remove};

module_platform_driver(meter_driver)

    /* slow(MANAGED): */
    /* slow(WRITABLE): */
