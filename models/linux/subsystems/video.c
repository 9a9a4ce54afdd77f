/* The sub-devices of V4L2, such as camera sensors. The bus's device and the sub-device point to
 * each other. Their operations, and those of controls, are called as their types suggest. */
#include "linux/subsystems/contract.h"

/* clang-format off */
ELSEWHERE(v4l2_device, release)
/* clang-format on */

void v4l2_subdev_init(void *part, void *operations)
{
    SET(void *, part, "v4l2_subdev.ops", operations);
    OFFER("v4l2_subdev", part);
}

static void attach(void *part, void *client, void *device, void *operations)
{
    SET(void *, part, "v4l2_subdev.dev_priv", client);
    SET(void *, part, "v4l2_subdev.dev", device);
    SET(void *, device, "device.driver_data", part);
    v4l2_subdev_init(part, operations);
}

void v4l2_i2c_subdev_init(void *part, void *client, void *operations)
{
    attach(part, client, AT(client, "i2c_client.dev"), operations);
}

void v4l2_spi_subdev_init(void *part, void *client, void *operations)
{
    attach(part, client, AT(client, "spi_device.dev"), operations);
}

#define ERROR(handler) GET(int, handler, "v4l2_ctrl_handler.error")

int v4l2_ctrl_handler_init_class(void *handler)
{
    __memprove_populate("v4l2_ctrl_handler", handler);
    SET(int, handler, "v4l2_ctrl_handler.error", memprove_allocation_fails() ? -ENOMEM : 0);
    return ERROR(handler);
}

/* The handler remembers a failure, so that drivers test only once, after the last control. */
static bool adds_control(void *handler)
{
    if (!ERROR(handler) && !memprove_allocation_fails())
        return 1;
    SET(int, handler, "v4l2_ctrl_handler.error", -ENOMEM);
    return 0;
}

void *v4l2_ctrl_new_std(void *handler, void *operations)
{
    if (!adds_control(handler))
        return NULL;
    if (IS_OWN(operations))
        OFFER("&v4l2_ctrl_handler v4l2_ctrl_ops", handler, operations);
    return __memprove_kernel_object();
}

void *v4l2_ctrl_new_std_menu(void *handler, void *operations) SAME_AS(v4l2_ctrl_new_std);
void *v4l2_ctrl_new_std_menu_items(void *handler, void *operations) SAME_AS(v4l2_ctrl_new_std);
void *v4l2_ctrl_new_int_menu(void *handler, void *operations) SAME_AS(v4l2_ctrl_new_std);

int v4l2_ctrl_new_fwnode_properties(void *handler, void *operations)
{
    return v4l2_ctrl_new_std(handler, operations) ? 0 : -ENOMEM;
}

void *v4l2_ctrl_new_custom(void *handler, void *settings, void *context)
{
    void *operations = GET(void *, settings, "v4l2_ctrl_config.ops");
    if (!IS_GIVEN(context) || !IS_OWN(operations))
        return v4l2_ctrl_new_std(handler, operations);
    if (!adds_control(handler))
        return NULL;
    OFFER("&v4l2_ctrl_handler &void v4l2_ctrl_ops", handler, context, operations);
    return __memprove_kernel_object();
}

int v4l2_ctrl_handler_setup(void *handler)
{
    __memprove_call_early(handler);
    return __memprove_kernel_status("v4l2_ctrl_handler_setup");
}

/* Recent kernels return the handler's error. */
int v4l2_ctrl_handler_free(void *handler)
{
    if (!IS_GIVEN(handler))
        return 0;
    memprove_check_write(handler, __memprove_size("v4l2_ctrl_handler"));
    __memprove_take_back(handler);
    return ERROR(handler);
}
