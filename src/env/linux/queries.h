/* Answers what the models ask about the module: the functions that kernel.h lists as queries. */
#ifndef ENV_LINUX_QUERIES_H
#define ENV_LINUX_QUERIES_H

#include "env/linux/module.h"

query_handler kernel_queries(kernel_module *module);

#endif
