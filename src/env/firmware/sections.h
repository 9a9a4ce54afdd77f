/* The symbols by which a linker script marks the ends of a section.
 *
 * C declares `_sbss` and `_ebss` as two variables, but start-up code walks from one to the other.
 * So each such pair becomes the two ends of one block of any size. The program's variables are not
 * in those blocks: they begin with their initial values, which is what the loops would give them.
 */
#ifndef ENV_FIRMWARE_SECTIONS_H
#define ENV_FIRMWARE_SECTIONS_H

#include "ir/build.h"

/* Rewrites the finished program to use the blocks, and makes their set-up its first constructor.
 * It is finished again afterwards. */
void add_linker_sections(ir_program *program);

#endif
