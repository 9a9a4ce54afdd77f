/* Calls whose arguments come from a caller about whom nothing is known. */
#ifndef ENV_ARGUMENTS_H
#define ENV_ARGUMENTS_H

#include "env/emit.h"

enum { MOST_RESULTS = 4 };

/* On-demand memory for a pointer, and an input for a number. */
ir_operand emit_any_argument(ir_builder *builder, const ir_function *callee, uint32_t parameter);

/* `more` is the address of the variable arguments, or absent. So are the results that the callee
 * does not have. */
void emit_whole_call(ir_builder *builder, const ir_function *callee, const ir_operand *arguments,
                     ir_operand more, ir_operand results[MOST_RESULTS]);
/* A call whose results belong to the caller, and so do not leak. */
void emit_call_from_outside(ir_builder *builder, const ir_function *callee,
                            const ir_operand *arguments);
/* Each pointer among these registers may become NULL, or equal another one or a member of one. */
void emit_unusual_arguments(ir_builder *builder, const ir_function *callee,
                            const ir_operand *arguments, bool with_nulls, bool with_aliases);
/* A call with on-demand memory for each pointer, and an input for each number. */
void emit_open_call(ir_builder *builder, const ir_function *callee, bool with_nulls,
                    bool with_aliases);

#endif
