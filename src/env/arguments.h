/* Calls whose arguments come from a caller about whom nothing is known. */
#ifndef ENV_ARGUMENTS_H
#define ENV_ARGUMENTS_H

#include "env/emit.h"

/* On-demand memory for a pointer, and an input for a number. */
ir_operand emit_any_argument(ir_builder *builder, const ir_function *callee, uint32_t parameter);
/* A call whose results belong to the caller, and so do not leak. Returns the first of them. */
ir_operand emit_call_from_outside(ir_builder *builder, const ir_function *callee,
                                  const ir_operand *arguments);
/* A call with any arguments. On request, each pointer may also be NULL, or equal another pointer
 * argument or a member of one. */
void emit_open_call(ir_builder *builder, const ir_function *callee, bool with_nulls,
                    bool with_aliases);

#endif
