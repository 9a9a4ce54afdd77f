/* When a driver is registered with its bus. The kernel probes devices inside the call that
 * registers the driver, before the rest of init has run. It removes them inside the call that
 * unregisters it, after exit has done whatever comes first. Both calls are found by the driver's
 * address among their arguments. */
#ifndef ENV_LINUX_ENROLMENT_H
#define ENV_LINUX_ENROLMENT_H

#include "env/linux/drivers.h"

typedef struct enrolment {
    ir_operand flag;     /* the address of a byte that is 1 meanwhile; NULL if no call was found */
    bool removes_late;   /* exit may begin while a device is bound */
    bool is_probed_once; /* only within the call, which fails unless probe succeeds */
} enrolment;

/* Adds code behind those calls. */
enrolment watch_enrolment(kernel_module *module, const driver *watched, const driver_list *drivers);

#endif
