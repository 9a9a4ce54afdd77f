/* Functions such as printk and dev_err, which have no model, still read what their format names. */
#ifndef ENV_LINUX_PRINTING_H
#define ENV_LINUX_PRINTING_H

#include "env/linux/module.h"

/* Whether it is variadic after a `const char *`. */
bool may_print(const ir_function *function, const declaration *declared);
/* In the body of such a function. */
void emit_format_check(kernel_module *module, ir_builder *builder);
/* Leaves in each of their constant formats only what that check needs, since it walks them. */
void shorten_formats(kernel_module *module, const declaration_list *declarations);

#endif
