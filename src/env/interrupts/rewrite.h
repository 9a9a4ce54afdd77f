/* Adds code to the program's own functions, after they were finished. */
#ifndef ENV_INTERRUPTS_REWRITE_H
#define ENV_INTERRUPTS_REWRITE_H

#include "env/interrupts/footprint.h"
#include "ir/build.h"

/* `emit` gets each old instruction in turn, with its analysis, and emits what takes its place. The
 * program must be finished again afterwards. */
void rewrite_own_code(ir_program *program,
                      void (*emit)(void *context, ir_builder *builder, const ir_instruction *at),
                      void *context);
/* Finishes a program that got points for these handlers, and frees their footprint. */
void finish_with_handlers(ir_program *program, footprint *handlers);
/* Calls the model of this name, which must be linked. */
ir_operand emit_model_call(ir_builder *builder, const char *name, const ir_operand *arguments,
                           uint32_t count, unsigned result_width);
/* Fills the variables that these functions write by name with stand-ins. */
void emit_written_stand_ins(ir_builder *builder, const footprint *writers);
/* Whether the instruction calls a function that is defined in the same file as this one. */
bool calls_file_of(const ir_program *program, const ir_instruction *at, const ir_function *model);

#endif
