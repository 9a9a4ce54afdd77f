/* Registration and its end. A kernel function without a model that is given the module's functions,
 * directly or inside structs, puts a runner among the callbacks if it succeeds. One whose name says
 * that it undoes this takes the runner out again. */
#ifndef ENV_LINUX_OPERATIONS_REGISTRATION_H
#define ENV_LINUX_OPERATIONS_REGISTRATION_H

#include "env/linux/operations/runner.h"

/* Gives the functions their effects, once they have their default bodies. */
void add_registrations(kernel_module *module, const declaration_list *declarations);
/* Registers values, of which the first is the key that takes them back. Writes nothing if they lead
 * to no function. */
void emit_offer(kernel_module *module, ir_builder *builder, const root *roots,
                const ir_operand *values, uint32_t count);
/* The same for a model, which gives an array of pointers and names their structs. */
void emit_named_offer(kernel_module *module, ir_builder *builder, const char *names,
                      ir_operand array);
void emit_exports(kernel_module *module, ir_builder *builder);
/* A pointer to the record, which may be NULL for void. */
const ir_type *pointer_to(kernel_module *module, const ir_type *record);

#endif
