/* Runs another program as a filter. No shell takes part. */
#ifndef BASE_TOOL_H
#define BASE_TOOL_H

#include "base/text.h"

#include <stdbool.h>

/* `command` ends with NULL, and its program is looked for on the PATH. `input_path` names its
 * standard input; if NULL, `input` is. Returns whether it ended well within the time. */
bool run_tool(const char *const *command, const char *input_path, const text *input, text *output,
              unsigned seconds);

#endif
