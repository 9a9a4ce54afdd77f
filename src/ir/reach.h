/* The functions and globals that some others lead to by naming them, in their instructions or their
 * initialisers. A function that is called through a pointer is reached where its address is taken.
 */
#ifndef IR_REACH_H
#define IR_REACH_H

#include "base/map.h"
#include "ir/ir.h"

/* A zeroed one is empty. */
typedef struct ir_reach {
    map seen;
} ir_reach;

/* Adds a function or a global, given by its address, and all that it leads to. */
void ir_reach_add(ir_reach *reach, const ir_program *program, ir_operand start);
void ir_reach_add_function(ir_reach *reach, const ir_program *program, const ir_function *start);
bool ir_reaches(const ir_reach *reach, const ir_function *function);
void ir_reach_free(ir_reach *reach);

#endif
