/* Harnesses, and the arguments that an unknown caller passes in them. */
#ifndef ENV_ARGUMENTS_H
#define ENV_ARGUMENTS_H

#include "ir/build.h"

/* A harness has no parameters and no results, and does not show in call stacks. */
ir_function *begin_harness(ir_builder *builder, ir_program *program, const char *name);
void end_harness(ir_builder *builder);

/* On-demand memory for a pointer, and an input for a number. */
ir_operand emit_any_argument(ir_builder *builder, const ir_function *callee, uint32_t parameter);
/* One bit that the caller chooses. The name is copied. */
ir_operand emit_choice(ir_builder *builder, const char *name);
/* A call whose results belong to the caller, and so do not leak. Returns the first of them. */
ir_operand emit_call_from_outside(ir_builder *builder, const ir_function *callee,
                                  const ir_operand *arguments);
/* A call with any arguments. On request, each pointer may also be NULL, or equal another pointer
 * argument or a member of one. */
void emit_open_call(ir_builder *builder, const ir_function *callee, bool with_nulls,
                    bool with_aliases);
/* Both copy the sentence. */
void emit_assumption(ir_builder *builder, const char *sentence);
void emit_step(ir_builder *builder, const char *sentence);

#endif
