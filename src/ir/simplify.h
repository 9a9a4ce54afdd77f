/* Makes a function under construction lean, without changing which accesses it makes or what its
 * variables hold. Only temporaries disappear. */
#ifndef IR_SIMPLIFY_H
#define IR_SIMPLIFY_H

#include "ir/build.h"

/* Runs both steps below until little is left to gain. Every block must be ended or empty. */
void ir_simplify(ir_builder *builder);

/* Skips jumps to jumps, takes branches on temporaries whose value the predecessor has just set,
 * joins straight chains of blocks, and empties the unreachable ones. */
void ir_thread_jumps(ir_builder *builder);
/* Within each block, reads variables in place of their copies and writes results straight into
 * them. Then drops computations whose result is never read. */
void ir_forward_copies(ir_builder *builder);

static inline bool ir_is_temporary(const ir_builder *builder, ir_operand operand)
{
    return operand.kind == IR_REGISTER && !builder->registers.items[operand.index].name;
}

#endif
