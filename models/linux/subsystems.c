/* The objects that subsystems allocate for a driver, most of them with its private area at the
 * end. That area is zeroed; the kernel's own members hold any values. */
#include "kernel.h"

enum { AREA_ALIGNMENT = 64 };

#define AREA_OFFSET(record) ALIGN(__memprove_size(record) + 1, AREA_ALIGNMENT)
#define AREA(object, record) ((char *)(object) + AREA_OFFSET(record))

/* Defines new_NAME(size of the private area) and put_NAME, for a struct with an embedded device. */
#define COUNTED_OBJECT(name, member)                                                               \
    static void release_##name(void *device)                                                       \
    {                                                                                              \
        kfree(CONTAINER(device, #name "." member));                                                \
    }                                                                                              \
    static void *new_##name(size_t size)                                                           \
    {                                                                                              \
        void *object = __kmalloc(AREA_OFFSET(#name) + size, GFP_ZERO);                             \
        if (!object)                                                                               \
            return NULL;                                                                           \
        __memprove_populate(#name, object);                                                        \
        if (HAS(#name "." member))                                                                 \
            __memprove_begin_device(AT(object, #name "." member), release_##name);                 \
        return object;                                                                             \
    }                                                                                              \
    static void put_##name(void *object)                                                           \
    {                                                                                              \
        if (!HAS(#name "." member))                                                                \
            kfree(object);                                                                         \
        else if (IS_GIVEN(object))                                                                 \
            put_device(AT(object, #name "." member));                                              \
    }

COUNTED_OBJECT(iio_dev, "dev")
COUNTED_OBJECT(input_dev, "dev")
COUNTED_OBJECT(spi_controller, "dev")
COUNTED_OBJECT(Scsi_Host, "shost_gendev")
COUNTED_OBJECT(mii_bus, "dev")

void *iio_device_alloc(void *parent, int size)
{
    void *object = new_iio_dev((size_t)size);
    if (object) {
        SET(void *, object, "iio_dev.priv", AREA(object, "iio_dev"));
        SET(void *, object, "iio_dev.dev.parent", parent);
    }
    return object;
}

void iio_device_free(void *object)
{
    put_iio_dev(object);
}

void *devm_iio_device_alloc(void *parent, int size)
{
    return __memprove_manage(iio_device_alloc(parent, size), iio_device_free);
}

int __iio_device_register(void)
{
    return __memprove_kernel_status("iio_device_register");
}

/* A managed input device keeps a mark in its private area. */
void *input_allocate_device(void)
{
    return new_input_dev(sizeof(bool));
}

void *devm_input_allocate_device(void *parent)
{
    void *object = __memprove_manage(input_allocate_device(), put_input_dev);
    if (object) {
        *(bool *)AREA(object, "input_dev") = 1;
        SET(void *, object, "input_dev.dev.parent", parent);
    }
    return object;
}

void input_free_device(void *object)
{
    devm_remove_action(NULL, put_input_dev, object);
    put_input_dev(object);
}

static void run_input_device(struct callback *callback)
{
    int (*open)(void *) = callback->first;
    void (*close)(void *) = callback->second;
    void *object = callback->key;
    memprove_note_step("a program opens and closes the input device");
    if ((!open || open(object) == 0) && close)
        close(object);
}

int input_register_device(void *object)
{
    void *open = GET(void *, object, "input_dev.open"),
         *close = GET(void *, object, "input_dev.close");
    if (CHOOSE("input_register_device fails"))
        return __memprove_kernel_error("input_register_device");
    if (open || close)
        __memprove_add_callback(run_input_device, object, open, close);
    return 0;
}

void input_unregister_device(void *object)
{
    __memprove_cancel_callback(run_input_device, object);
    if (!*(bool *)AREA(object, "input_dev"))
        put_input_dev(object);
}

/* The subsystem's own flag says whether unregistering gives up the driver's reference. */
void *__spi_alloc_controller(void *parent, unsigned size)
{
    void *object = new_spi_controller(size);
    if (object) {
        SET(void *, object, "spi_controller.dev.driver_data", AREA(object, "spi_controller"));
        SET(void *, object, "spi_controller.dev.parent", parent);
    }
    return object;
}

void *__devm_spi_alloc_controller(void *parent, unsigned size)
{
    void *object = __memprove_manage(__spi_alloc_controller(parent, size), put_spi_controller);
    if (object)
        SET(bool, object, "spi_controller.devm_allocated", 1);
    return object;
}

int spi_register_controller(void)
{
    return __memprove_kernel_status("spi_register_controller");
}

void spi_unregister_controller(void *object)
{
    if (!GET(bool, object, "spi_controller.devm_allocated"))
        put_spi_controller(object);
}

int devm_spi_register_controller(void *parent, void *object)
{
    if (CHOOSE("spi_register_controller fails"))
        return __memprove_kernel_error("spi_register_controller");
    return devm_add_action(parent, spi_unregister_controller, object);
}

/* Its private area is its last member, an array without a size. */
void *scsi_host_alloc(void *template, int size)
{
    void *object = new_Scsi_Host((size_t)size);
    if (object)
        SET(void *, object, "Scsi_Host.hostt", template);
    return object;
}

void scsi_host_put(void *object)
{
    put_Scsi_Host(object);
}

void *mdiobus_alloc_size(size_t size)
{
    void *object = new_mii_bus(size);
    if (object)
        SET(void *, object, "mii_bus.priv", AREA(object, "mii_bus"));
    return object;
}

void mdiobus_free(void *object)
{
    put_mii_bus(object);
}

void *devm_mdiobus_alloc_size(UNUSED void *parent, int size)
{
    return __memprove_manage(mdiobus_alloc_size((size_t)size), mdiobus_free);
}

void *framebuffer_alloc(size_t size, void *parent)
{
    void *object = __kmalloc(AREA_OFFSET("fb_info") + size, GFP_ZERO);
    if (!object)
        return NULL;
    __memprove_populate("fb_info", object);
    SET(void *, object, "fb_info.par", size ? AREA(object, "fb_info") : NULL);
    SET(void *, object, "fb_info.device", parent);
    return object;
}

void framebuffer_release(void *object)
{
    if (!IS_GIVEN(object))
        return;
    kfree(GET(void *, object, "fb_info.apertures"));
    kfree(object);
}

int register_framebuffer(void)
{
    return __memprove_kernel_status("register_framebuffer");
}

/* No program has it open, so this is the last reference. */
void unregister_framebuffer(void *object)
{
    void *operations = GET(void *, object, "fb_info.fbops");
    void (*destroy)(void *) = GET(void *, operations, "fb_ops.fb_destroy");
    if (destroy)
        destroy(object);
}
