/* Just enough of the kernel's interface for the test drivers. The layouts are not Linux's, since
 * memprove must find members by name. */
#ifndef TESTS_KERNEL_H
#define TESTS_KERNEL_H

#define NULL ((void *)0)
#define container_of(pointer, type, member) ((type *)((char *)(pointer) - __builtin_offsetof(type, member)))
#define module_platform_driver(driver)                                                                                 \
    static const char licence[] __attribute__((used, section(".modinfo"))) = "license=GPL";                            \
    int init_module(void)                                                                                              \
    {                                                                                                                  \
        return __platform_driver_register(&(driver), NULL);                                                            \
    }                                                                                                                  \
    void cleanup_module(void)                                                                                          \
    {                                                                                                                  \
        platform_driver_unregister(&(driver));                                                                         \
    }

enum { ENOMEM = 12, GFP_KERNEL = 0xcc0, GFP_ZERO = 0x100, IRQ_HANDLED = 1 };

struct of_device_id {
    const void *data;
    char compatible[32];
};

struct device_driver {
    const struct of_device_id *of_match_table;
    const char *name;
};

struct device {
    void *driver_data, *platform_data, *of_node;
    struct device_driver *driver;
};

struct platform_device {
    int id;
    struct device dev;
};

struct platform_driver {
    struct device_driver driver;
    int (*remove)(struct platform_device *);
    int (*probe)(struct platform_device *);
};

struct work_struct {
    long state;
    void (*func)(struct work_struct *);
};

struct file {
    void *private_data;
};

struct file_operations {
    int (*release)(void *inode, struct file *file);
    long (*write)(struct file *file, const char *user, unsigned long size, long long *position);
    int (*open)(void *inode, struct file *file);
};

struct miscdevice {
    const struct file_operations *fops;
};

struct clk;

int __platform_driver_register(struct platform_driver *driver, void *module);
void platform_driver_unregister(struct platform_driver *driver);
int platform_get_irq(struct platform_device *device, unsigned index);
void *devm_platform_ioremap_resource(struct platform_device *device, unsigned index);
const void *of_device_get_match_data(const struct device *device);
void *__kmalloc(unsigned long size, unsigned flags);
void kfree(const void *block);
void *devm_kmalloc(struct device *device, unsigned long size, unsigned flags);
int devm_add_action(struct device *device, void (*action)(void *), void *data);
struct clk *devm_clk_get(struct device *device, const char *name);
int clk_enable(struct clk *clock);
int request_threaded_irq(unsigned irq, int (*handler)(int, void *), int (*thread)(int, void *), unsigned long flags,
                         const char *name, void *data);
const void *free_irq(unsigned irq, void *data);
_Bool queue_work_on(int processor, void *queue, struct work_struct *work);
_Bool cancel_work_sync(struct work_struct *work);

static inline _Bool IS_ERR(const void *pointer)
{
    return (unsigned long)pointer >= (unsigned long)-4095;
}

static inline unsigned readl(const volatile void *address)
{
    unsigned value;
    __asm__ volatile("movl %1,%0" : "=r"(value) : "m"(*(volatile unsigned *)address) : "memory");
    return value;
}

#endif
