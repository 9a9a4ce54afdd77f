/* Splits what a harness runs into parts between which no data flows, such as the code of two
 * containers that one loop drives in turn.
 *
 * A part behaves in every execution as it does in some execution of the program without the other
 * parts, in which their branches go either way. So the program is safe if each part is. */
#ifndef IR_PARTS_H
#define IR_PARTS_H

#include "ir/shortcuts.h"

/* The count is 0 if there are not two parts that are worth a search of their own. */
ir_parts ir_find_parts(const ir_program *program, const ir_function *harness);
void ir_free_parts(ir_parts *parts);

#endif
