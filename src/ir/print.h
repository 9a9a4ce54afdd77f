/* The IR as text, for debugging and tests. The form may change. */
#ifndef IR_PRINT_H
#define IR_PRINT_H

#include "base/text.h"
#include "ir/ir.h"

void ir_print(const ir_program *program, text *out);
void ir_print_function(const ir_program *program, const ir_function *function, text *out);
/* One instruction of a finished function, without a line break. */
void ir_print_instruction(const ir_program *program, const ir_instruction *instruction, text *out);

#endif
