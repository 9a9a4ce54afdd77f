/* The module's drivers, and the tables of the devices that each is for. */
#ifndef ENV_LINUX_DRIVERS_H
#define ENV_LINUX_DRIVERS_H

#include "env/linux/module.h"

typedef struct id_table {
    ir_operand start; /* absent if there is none */
    const ir_type *entry_type;
    VEC(ir_operand) entries; /* those that the module can tell apart */
} id_table;

typedef struct driver {
    const ir_global *global;
    const ir_function *probe, *remove;       /* may be NULL */
    const ir_type *probe_type, *remove_type; /* as the bus declares them; may be NULL */
    const ir_type *type;                     /* the bus's struct for a driver, */
    ir_operand address;                      /* and where it is */
    ir_operand base;                         /* its struct device_driver */
    id_table bus_ids, tree_ids, acpi_ids;
    /* Where the bus does more than call those two, its models, which get the device, the driver
     * and the id. See models/linux/subsystems/contract.h. */
    const ir_function *bus_probe, *bus_remove;
} driver;

typedef VEC(driver) driver_list;

driver_list find_drivers(kernel_module *module);
/* The struct that its probe function takes, or NULL. */
const ir_type *device_type(const driver *driver);
void free_drivers(driver_list *drivers);
/* An entry's name, such as its "compatible" string; empty if it has none. */
const char *entry_name(kernel_module *module, const id_table *table, ir_operand entry);
/* The entry of the bus's table that goes with this name, else its first one. */
ir_operand entry_by_name(kernel_module *module, const id_table *table, const char *name);

#endif
