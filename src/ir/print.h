/* The IR as text, for debugging and tests. The form may change. */
#ifndef IR_PRINT_H
#define IR_PRINT_H

#include "base/text.h"
#include "ir/ir.h"

void ir_print(const ir_program *program, text *out);

#endif
