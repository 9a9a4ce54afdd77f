/* The subsystems of the test drivers: sysfs, GPIO, I2C, USB, timers, and one that has no model. */
#ifndef TESTS_SUBSYSTEMS_H
#define TESTS_SUBSYSTEMS_H

#include "kernel.h"

#define module_licence static const char licence[] __attribute__((used, section(".modinfo"))) = "license=GPL"

struct attribute {
    unsigned short mode;
    const char *name;
};

struct device_attribute {
    struct attribute attr;
    long (*store)(struct device *, struct device_attribute *, const char *text, unsigned long count);
    long (*show)(struct device *, struct device_attribute *, char *page);
};

struct attribute_group {
    struct attribute **attrs;
    unsigned short (*is_visible)(void *object, struct attribute *, int index);
};

struct device *devm_hwmon_device_register_with_groups(struct device *parent, const char *name, void *data,
                                                      const struct attribute_group **groups);

struct gpio_chip {
    int (*get)(struct gpio_chip *, unsigned line);
    unsigned short ngpio;
};

int devm_gpiochip_add_data(struct device *parent, struct gpio_chip *chip, void *data);
void *gpiochip_get_data(struct gpio_chip *chip);

struct i2c_msg {
    unsigned char *buf;
    unsigned short addr, flags, len;
};

struct i2c_adapter {
    const struct i2c_algorithm *algo;
};

struct i2c_algorithm {
    int (*master_xfer)(struct i2c_adapter *, struct i2c_msg *, int count);
};

int i2c_add_adapter(struct i2c_adapter *adapter);
void i2c_del_adapter(struct i2c_adapter *adapter);

struct timer_list {
    void (*function)(struct timer_list *);
};

void init_timer_key(struct timer_list *timer, void (*function)(struct timer_list *));
int mod_timer(struct timer_list *timer, unsigned long expiry);
int del_timer_sync(struct timer_list *timer);

struct urb {
    void (*complete)(struct urb *);
    void *context;
    int kref;
};

struct urb *usb_alloc_urb(int packets, unsigned flags);
int usb_submit_urb(struct urb *urb, unsigned flags);
void usb_kill_urb(struct urb *urb);
void usb_free_urb(struct urb *urb);

struct sdio_func {
    struct device dev;
};

struct widget {
    const struct widget_ops *ops;
};

struct widget_event {
    void *cookie_of_another_kind;
    unsigned char *bytes;
};

struct widget_ops {
    int (*send)(struct widget *, const unsigned char *data, unsigned long length);
    void (*notify)(struct widget_event *);
};

struct gadget {
    struct widget_ops *spare;
};

int widget_register(struct widget *widget);
void widget_unregister(struct widget *widget);
void widget_poke(unsigned long word);

#endif
