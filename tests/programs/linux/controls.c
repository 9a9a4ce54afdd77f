/* A handler of V4L2 controls remembers that one of them could not be made. */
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

MODULE_OF_CASES(CASE(makes_controls))
