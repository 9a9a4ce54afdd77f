/* Loops and conditional statements that concern only one part of a program; see ir/parts.h. The
 * other parts go straight to the end of such code, so that each of 500 lists is not searched
 * through the loops of all the others. That only adds executions: the code might not have come to
 * its end, and no other part reads what it leaves. */
#ifndef IR_SHORTCUTS_H
#define IR_SHORTCUTS_H

#include "ir/ir.h"

/* All parts but one leave out the blocks from `first` up to `end`, and go on at the target. */
typedef struct ir_shortcut {
    uint32_t first, end, target;
    uint8_t part; /* 0 if there is no shortcut */
} ir_shortcut;

typedef struct ir_parts {
    uint8_t *of; /* by instruction id: its part, from 1, or 0 if it runs in all of them */
    uint32_t count;
    ir_shortcut *shortcuts; /* by the id of a block's first instruction; may be NULL */
} ir_parts;

/* Fills in the function's shortcuts. `is_skippable` is asked about the instructions of no part. */
void ir_find_shortcuts(const ir_function *function, ir_parts *parts,
                       bool (*is_skippable)(void *context, const ir_instruction *at),
                       void *context);

#endif
