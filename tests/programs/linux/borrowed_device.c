/* A trigger adds its attributes to a lamp's device, whose data is the lamp and not the trigger.
 * options: --search abstract
 * verdict: unknown
 * reason: whose size is not known
 */
#include "support/include/services.h"

struct attribute {
    unsigned short mode;
};

struct device_attribute {
    struct attribute attr;
    long (*show)(struct device *, struct device_attribute *, char *);
};

struct attribute_group {
    struct attribute **attrs;
};

struct trigger {
    const struct attribute_group **groups;
};

int trigger_register(struct trigger *trigger);

static long level_show(struct device *device, struct device_attribute *attribute, char *page)
{
    const long *lamp = device->driver_data;
    return lamp[4];
}

static struct device_attribute level = {{0444}, level_show};
static struct attribute *attributes[] = {&level.attr, NULL};
static const struct attribute_group group = {attributes};
static const struct attribute_group *groups[] = {&group, NULL};
static struct trigger trigger = {groups};

static const char licence[] __attribute__((used, section(".modinfo"))) = "license=GPL";

int init_module(void)
{
    return trigger_register(&trigger);
}
/* slow: */
