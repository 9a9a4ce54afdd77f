/* Finds the functions that the processor calls in a program without an operating system: the one
 * that it starts in, and the interrupt handlers. */
#ifndef ENV_FIRMWARE_HANDLERS_H
#define ENV_FIRMWARE_HANDLERS_H

#include "ir/ir.h"

enum { NMI_VECTOR = 2, SYSTICK_VECTOR = 15 };

typedef struct interrupt_handler {
    const ir_function *function;
    uint32_t vector; /* its one place in Cortex-M's vector table, or 0 if that is not known */
    bool is_certain; /* if not, it may be just a function that nobody uses */
    bool is_shared;  /* it has several places in the table, so it may interrupt itself */
} interrupt_handler;

typedef struct firmware {
    const ir_function *reset; /* it calls main, and nothing calls it. May be NULL */
    VEC(interrupt_handler) handlers;
    bool sees_controller; /* interrupts are enabled by code that is part of the program */
} firmware;

/* False if the finished program is not firmware. Else the caller frees the handlers. */
bool find_firmware(const ir_program *program, const ir_function *main, firmware *found);

#endif
