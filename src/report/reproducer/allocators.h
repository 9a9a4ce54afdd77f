/* The functions of the C library whose failure is an input, and their stand-ins. */
#ifndef REPORT_REPRODUCER_ALLOCATORS_H
#define REPORT_REPRODUCER_ALLOCATORS_H

#include "base/text.h"

#include <stdbool.h>

bool is_allocator(const char *name);
/* Writes the function to which the linker's --wrap sends the program's calls. It asks
 * allocation_fails() if it `may_fail`, and gives a new block to exactly() if it `is_exact`. */
void write_allocator(text *out, const char *name, bool may_fail, bool is_exact);

#endif
