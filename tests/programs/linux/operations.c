/* Subsystems call a driver on the objects that it registered, with the kernel's sizes and ranges.
 * examines: level_show
 * examines: lines_get
 */
#include "support/include/subsystems.h"

struct expander {
    struct device *device;
    struct gpio_chip chip;
    struct i2c_adapter adapter;
    unsigned char levels[8];
};

static long level_show(struct device *device, struct device_attribute *attribute, char *page)
{
    struct expander *expander = device->driver_data;
    page[4095] = (char)expander->levels[3];
#ifdef PAST_PAGE
    page[4096] = 0; /* expect(PAST_PAGE): out-of-bounds */
#endif
    return 0;
}

static long level_store(struct device *device, struct device_attribute *attribute, const char *text,
                        unsigned long count)
{
    return text[count - 1] + text[count];
}

static long hidden_show(struct device *device, struct device_attribute *attribute, char *page)
{
    return attribute->attr.mode == 0400 ? page[4096] : 0;
}

static struct device_attribute level = {{0644, "level"}, level_store, level_show};
static struct device_attribute hidden = {{0400, "hidden"}, NULL, hidden_show};
static struct device_attribute shown = {{0444, "shown"}, NULL, hidden_show};
static struct attribute *attributes[] = {&level.attr, &hidden.attr, &shown.attr, NULL};

static unsigned short is_visible(void *object, struct attribute *attribute, int index)
{
    return index == 1 ? 0 : attribute->mode;
}

static const struct attribute_group group = {attributes, is_visible};
static const struct attribute_group *groups[] = {&group, NULL};

static int lines_get(struct gpio_chip *chip, unsigned line)
{
    struct expander *expander = gpiochip_get_data(chip);
    return expander->levels[line]; /* expect(EXTRA_LINE): out-of-bounds */
}

static int bus_transfer(struct i2c_adapter *adapter, struct i2c_msg *messages, int count)
{
    struct expander *expander = container_of(adapter, struct expander, adapter);
#ifndef EMPTY_MESSAGE
    if (messages->len)
#endif
        expander->levels[0] = messages->buf[0]; /* expect(EMPTY_MESSAGE): out-of-bounds */
    return count;
}

static const struct i2c_algorithm algorithm = {bus_transfer};

static int expander_probe(struct platform_device *device)
{
    struct expander *expander = devm_kmalloc(&device->dev, sizeof *expander, GFP_KERNEL | GFP_ZERO);
    if (!expander)
        return -ENOMEM;
    device->dev.driver_data = expander;
    expander->chip.get = lines_get;
    expander->chip.ngpio = sizeof expander->levels;
#ifdef EXTRA_LINE
    expander->chip.ngpio++;
#endif
    expander->adapter.algo = &algorithm;
    if (devm_gpiochip_add_data(&device->dev, &expander->chip, expander) ||
        IS_ERR(devm_hwmon_device_register_with_groups(&device->dev, "expander", expander, groups)))
        return -ENOMEM;
    return i2c_add_adapter(&expander->adapter);
}

static int expander_remove(struct platform_device *device)
{
    struct expander *expander = device->dev.driver_data;
    i2c_del_adapter(&expander->adapter);
    return 0;
}

static struct platform_driver expander_driver = {.probe = expander_probe, .remove = expander_remove};

module_platform_driver(expander_driver)
