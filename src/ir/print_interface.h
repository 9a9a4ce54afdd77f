/* What is known of a library's interface, as the last part of --dump-ir. */
#ifndef IR_PRINT_INTERFACE_H
#define IR_PRINT_INTERFACE_H

#include "base/text.h"
#include "ir/ir.h"

void ir_print_interface(const ir_program *program, text *out);

#endif
