/* The sub-devices of V4L2, such as camera sensors. The bus's device and the sub-device point to
 * each other. Their operations are called as their types suggest. */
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
