/* What the files that run the operations of memprove.h share. memprove.h describes each one. */
#ifndef EXEC_PRIMITIVES_PRIMITIVES_H
#define EXEC_PRIMITIVES_PRIMITIVES_H

#include "exec/machine.h"

/* operands.c */
uint64_t constant_operand(machine *m, uint32_t index);
unsigned unit_operand(machine *m, uint32_t index);
const char *string_operand(machine *m, uint32_t index);

/* blocks.c */
term allocate_block(machine *m);
term allocation_fails(machine *m);
void free_block(machine *m);
void restrict_block(machine *m);
void escape_block(machine *m);
void lend_block(machine *m);
term block_size(machine *m);

/* bytes.c */
span arbitrary_span(state *s, term offset, term size, unsigned nonzero);
void fill_with_inputs(state *s, place to, term size);
bool resolve_bytes(machine *m, uint32_t operand, term size, access_kind access, place *at);
void check_ranges_disjoint(machine *m);
void copy_bytes(machine *m, bool may_overlap);
void fill_bytes(machine *m);
term skip_nonzero(machine *m);

/* member.c */
void check_member(machine *m);

#endif
