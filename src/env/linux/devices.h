/* The life of one device: it appears, is probed and used, and is removed. */
#ifndef ENV_LINUX_DEVICES_H
#define ENV_LINUX_DEVICES_H

#include "env/linux/drivers.h"

/* The blocks where the caller goes on. A device does not end in a way whose block is IR_NONE. */
typedef struct device_exits {
    uint32_t refused; /* probe has failed */
    uint32_t removed;
    uint32_t set_aside; /* it stays for good, and is not used again */
    uint32_t staying;   /* it stays until emit_late_removal */
} device_exits;

/* Lets a device appear for any entry of the driver's tables. Goes on with the case that none does.
 */
void emit_devices(kernel_module *module, ir_builder *builder, const driver *driver,
                  device_exits exits);
/* Removes the device that has stayed, if it is this driver's. Unless `is_sure`, a proof also covers
 * that it stays on. */
void emit_late_removal(kernel_module *module, ir_builder *builder, const driver *driver,
                       bool is_sure);
bool has_ids(const driver *driver);

/* For init and exit. Returns the status, which is 0 for a function that has none. */
ir_operand emit_module_call(kernel_module *module, ir_builder *builder,
                            const ir_function *function);
/* Goes on if the status is 0, and returns the block for the other case. */
uint32_t check_status(ir_builder *builder, const ir_function *function, ir_operand status);

#endif
