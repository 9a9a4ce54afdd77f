/* The steps of ir_finish. Those on one function run in the order given here. */
#ifndef IR_ANALYSIS_H
#define IR_ANALYSIS_H

#include "ir/ir.h"

/* The predecessors of block b are sources[first[b]] up to sources[first[b + 1]]. */
typedef struct ir_predecessors {
    uint32_t *first, *sources;
} ir_predecessors;

ir_predecessors ir_find_predecessors(const ir_function *function, arena *scratch);

/* Drops unreachable blocks, sorts the others, and fills in their loops and predecessor counts. */
void ir_order_blocks(ir_function *function, arena *scratch);
void ir_find_meetings(ir_function *function, arena *scratch);
/* Renumbers the registers: parameters, variables, then the few that all temporaries share. */
void ir_pack_temporaries(ir_program *program, ir_function *function, arena *scratch);
/* Fills in the blocks' live sets and the instructions' dying temporaries. */
void ir_find_liveness(ir_program *program, ir_function *function, arena *scratch);

/* Fills in is_recursive, reaches_loop and call_count. */
void ir_analyse_calls(ir_program *program, arena *scratch);
/* Fills in is_address_taken and may_be_written. */
void ir_find_escapes(ir_program *program, arena *scratch);

#endif
