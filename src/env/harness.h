/* Entries that were written to be called by a tool: fuzz targets, and harnesses for CBMC or KLEE.
 */
#ifndef ENV_HARNESS_H
#define ENV_HARNESS_H

#include "ir/build.h"

#define FUZZ_TARGET "LLVMFuzzerTestOneInput"

/* Whether the entry builds its own inputs, and so starts with the globals as they are initialised.
 */
bool is_harness(const ir_program *program, const ir_function *entry);
bool is_fuzz_target(const ir_program *program, const ir_function *entry);
/* Emits all that the tool does: the constructors, and then the calls of the entry. */
void emit_harness_calls(ir_builder *builder, const ir_function *entry);

#endif
