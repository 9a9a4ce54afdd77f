/* The objects of the IIO, SPI, SCSI, MMC, MDIO and framebuffer subsystems, with their private
 * areas. */
#include "counted_object.h"
#include "linux/callbacks/table.h"

COUNTED_OBJECT(iio_dev, "dev")
COUNTED_OBJECT(spi_controller, "dev")
COUNTED_OBJECT(Scsi_Host, "shost_gendev")
COUNTED_OBJECT(mmc_host, "class_dev")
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

int spi_register_controller(void *object)
{
    if (FAILS("spi_register_controller fails"))
        return __memprove_kernel_error("spi_register_controller");
    OFFER("spi_controller", object);
    __memprove_may_call_early(object);
    return 0;
}

void spi_unregister_controller(void *object)
{
    __memprove_take_back(object);
    if (!GET(bool, object, "spi_controller.devm_allocated"))
        put_spi_controller(object);
}

int devm_spi_register_controller(void *parent, void *object)
{
    int error = devm_add_action(parent, spi_unregister_controller, object);
    if (error)
        return error;
    OFFER("spi_controller", object);
    __memprove_may_call_early(object);
    return 0;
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

/* Likewise. */
void *mmc_alloc_host(int size, void *parent)
{
    void *object = new_mmc_host((size_t)size);
    if (object)
        SET(void *, object, "mmc_host.parent", parent);
    return object;
}

void mmc_free_host(void *object)
{
    put_mmc_host(object);
}

void *devm_mmc_alloc_host(void *parent, int size)
{
    return __memprove_manage(mmc_alloc_host(size, parent), mmc_free_host);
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

int register_framebuffer(void *object)
{
    if (FAILS("register_framebuffer fails"))
        return __memprove_kernel_error("register_framebuffer");
    OFFER("fb_info", object);
    __memprove_may_call_early(object);
    return 0;
}

/* No program has it open, so this is the last reference. */
void unregister_framebuffer(void *object)
{
    void *operations = GET(void *, object, "fb_info.fbops");
    void (*destroy)(void *) = GET(void *, operations, "fb_ops.fb_destroy");
    __memprove_take_back(object);
    if (destroy)
        destroy(object);
}
