/* A harness is a function that memprove writes in the IR to play a caller that the program does not
 * contain: a library's user, the kernel, or the code around a .NET method. What that caller is free
 * to decide is an input, so a search covers every decision. For example, "call f any number of
 * times" is
 *
 *     uint32_t head = emit_loop_head(b);
 *     uint32_t done = emit_maybe(b, "f is called");
 *     emit_call_from_outside(b, f, arguments);
 *     emit_jump_and_resume(b, head, done);
 *
 * All names and sentences are copied. */
#ifndef ENV_EMIT_H
#define ENV_EMIT_H

#include "ir/build.h"

/* Such a function has no parameters and no results, and does not show in call stacks. */
ir_function *begin_harness(ir_builder *builder, ir_program *program, const char *name);
void end_harness(ir_builder *builder);

/* A sentence for the verdict's assumptions, and one for the trace. */
void emit_assumption(ir_builder *builder, const char *sentence);
void emit_step(ir_builder *builder, const char *sentence);

/* One bit that the caller chooses. */
ir_operand emit_choice(ir_builder *builder, const char *name);
/* A value whose range is not known; see memprove_guess. */
ir_operand emit_guess(ir_builder *builder, unsigned width);
/* Only the executions in which the bit is set go on. */
void emit_assume(ir_builder *builder, ir_operand condition);
/* The caller keeps the pointer, so its block does not leak. */
void emit_escape(ir_builder *builder, ir_operand pointer);

/* These go on in a new block for the case that the value is not 0, or that the caller chooses so,
 * and return an empty block for the other case. */
uint32_t emit_if(ir_builder *builder, ir_operand condition);
uint32_t emit_if_set(ir_builder *builder, ir_operand value);
uint32_t emit_maybe(ir_builder *builder, const char *name);
/* Lets the two cases meet in that block, and goes on there. */
void emit_end_if(ir_builder *builder, uint32_t otherwise);
/* Goes on in a new block, and returns it for jumps back. */
uint32_t emit_loop_head(ir_builder *builder);
/* Ends the current block with a jump to `target`, and goes on in `next`. */
void emit_jump_and_resume(ir_builder *builder, uint32_t target, uint32_t next);

#endif
