/* What the searches have to know about a fault: where in the program's own code it lies, whether
 * it is the same as an earlier one, and whether it depends on memory that the caller supplies. A
 * fault inside the model of strcpy lies at the call of strcpy, and a thousand paths to that line
 * are one finding. */
#ifndef SEARCH_FAULTS_H
#define SEARCH_FAULTS_H

#include "exec/executor.h"

/* The instruction, or the innermost call on the way to it that is not inside a model, or NULL. */
const ir_instruction *own_instruction(const ir_instruction *at, const call_path *caller);
/* Where the state stands in the program's own code. */
ir_location own_place(const state *s);
/* "file:line: words", with as much of the place as is known. */
const char *with_place(arena *arena, ir_location place, const char *words);
/* Where a finding points to, or NULL. */
const ir_instruction *fault_instruction(const fault *f);
/* Equal for faults that make one finding. */
uint64_t fault_key(const fault *f);
/* A path may go on after its fault, as after a leak. What fails then does not count. */
uint32_t failed_allocations_before(const state *s, const fault *f);
/* Whether the bad pointer, offset or size may be computed from on-demand memory. */
bool rests_on_outside(const state *s, const fault *f);

#endif
