/* What a reproducer needs for a harness that was written for CBMC, KLEE or libFuzzer. */
#ifndef REPORT_REPRODUCER_OTHER_TOOLS_H
#define REPORT_REPRODUCER_OTHER_TOOLS_H

#include "base/text.h"
#include "explain/result.h"
#include "ir/ir.h"

/* Whether write_tool_functions defines this function. */
bool is_tool_function(const ir_function *function);
/* Whether the code written here supplies this input. */
bool is_tool_input(const ir_program *program, const finding_input *input);
/* Returns a caveat, or NULL. */
const char *write_tool_functions(text *out, const ir_program *program, const finding *finding);

/* Appends the bytes of the fuzz target's call with this index. False if there is no such call, or
 * its input is too large for a file. */
bool read_fuzz_input(const finding *finding, uint32_t index, text *bytes);
/* Writes call_entry. Returns why that cannot be done, or NULL. */
const char *write_fuzz_calls(text *out, const ir_program *program, const finding *finding);

#endif
