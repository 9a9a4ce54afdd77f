/* Lets signal handlers run between the steps of a program that installs some. */
#ifndef ENV_INTERRUPTS_SIGNALS_H
#define ENV_INTERRUPTS_SIGNALS_H

#include "ir/ir.h"

/* The program must be finished, and is so afterwards. */
void add_signal_points(ir_program *program);

#endif
