/* CBMC's additions to the syntax of C. */
#ifndef FRONT_LLVM_HARNESS_SYNTAX_H
#define FRONT_LLVM_HARNESS_SYNTAX_H

#include "base/text.h"

#include <stdbool.h>

/* Writes the source in plain C, with each line where it was. False if it needs no change, or is
 * better left for clang to refuse. The caller frees `plain` either way. */
bool rewrite_cbmc_syntax(const char *source, text *plain);

#endif
