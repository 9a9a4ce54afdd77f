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
    const ir_function *probe, *remove;
    ir_operand base; /* its struct device_driver */
    ir_operand power;
    id_table bus_ids, tree_ids, acpi_ids;
} driver;

typedef VEC(driver) driver_list;

driver_list find_drivers(kernel_module *module);
void free_drivers(driver_list *drivers);
/* An entry's name, such as its "compatible" string; empty if it has none. */
const char *entry_name(kernel_module *module, const id_table *table, ir_operand entry);
/* The entry of the bus's table that goes with this name, else its first one. */
ir_operand entry_by_name(kernel_module *module, const id_table *table, const char *name);

#endif
