/* A handler of V4L2 controls remembers that one of them could not be made, and a device takes its
 * resources with it. */
#include "support/include/services.h"

struct v4l2_ctrl_handler {
    int error;
};

struct v4l2_ctrl {
    int val;
};

int v4l2_ctrl_handler_init_class(struct v4l2_ctrl_handler *handler);
struct v4l2_ctrl *v4l2_ctrl_new_std(struct v4l2_ctrl_handler *handler, const void *operations);

static void makes_controls(void)
{
    struct v4l2_ctrl_handler handler;
    v4l2_ctrl_handler_init_class(&handler);
    struct v4l2_ctrl *volume = v4l2_ctrl_new_std(&handler, NULL);
    v4l2_ctrl_new_std(&handler, NULL);
    if (FAULTY || !handler.error)
        volume->val = 0; /* expect(BUG): null-deref */
}

void platform_device_unregister(void *device);

static void deletes_device(void)
{
#ifdef AFTER_DELETION
    /* verdict(AFTER_DELETION): unknown */
    char *managed = devm_kmalloc(some_device, 1, GFP_KERNEL);
    platform_device_unregister(some_device);
    if (managed)
        *managed = 0;
#endif
}

MODULE_OF_CASES(CASE(makes_controls), CASE(deletes_device))
