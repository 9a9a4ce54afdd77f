/* The arguments that an unknown caller passes. */
#ifndef ENV_ARGUMENTS_H
#define ENV_ARGUMENTS_H

#include "ir/build.h"

/* On-demand memory for a pointer, and an input for a number. */
ir_operand emit_any_argument(ir_builder *builder, const ir_function *callee, uint32_t parameter);
/* One bit that the caller chooses. The name is copied. */
ir_operand emit_choice(ir_builder *builder, const char *name);
/* A call whose result belongs to the caller, and so does not leak. Returns its first register. */
ir_operand emit_call_from_outside(ir_builder *builder, const ir_function *callee,
                                  const ir_operand *arguments);
/* Both copy the sentence. */
void emit_assumption(ir_builder *builder, const char *sentence);
void emit_step(ir_builder *builder, const char *sentence);

#endif
