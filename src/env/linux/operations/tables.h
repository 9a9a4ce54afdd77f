/* One table of operations may be handed out in several places, of which memprove understands only
 * some. So each place gets a copy, whose functions must run before the module is called safe. */
#ifndef ENV_LINUX_OPERATIONS_TABLES_H
#define ENV_LINUX_OPERATIONS_TABLES_H

#include "env/linux/module.h"

/* Whether the struct has functions, none of which is given the struct itself. So what they get
 * depends on where it was handed out. */
bool is_table_type(const ir_type *record);
/* `compared_types` holds the hashes of the names of the types whose pointers the module compares.
 * The types of the tables that get no copies go to module->shared_tables. */
void separate_tables(kernel_module *module, const map *compared_types);

#endif
