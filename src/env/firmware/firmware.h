/* Plays the processor for a program without an operating system. */
#ifndef ENV_FIRMWARE_FIRMWARE_H
#define ENV_FIRMWARE_FIRMWARE_H

#include "ir/ir.h"

/* If the finished program is firmware, gives it its sections and lets its interrupt handlers run
 * between its steps. Returns the function to start in, which is `main` or one that calls it. */
const ir_function *prepare_firmware(ir_program *program, const ir_function *main);

#endif
