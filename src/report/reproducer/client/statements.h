/* A client's script as the body of one function of C. */
#ifndef REPORT_REPRODUCER_CLIENT_STATEMENTS_H
#define REPORT_REPRODUCER_CLIENT_STATEMENTS_H

#include "base/text.h"
#include "explain/result.h"

/* Writes the callbacks, the helpers that the statements need, and the function with this head, up
 * to its last statement. With `counts_allocations`, malloc and calloc are wrapped, and the client's
 * own blocks go past the count. */
void write_client_function(text *out, const finding *finding, const char *head,
                           bool counts_allocations, arena *arena);

#endif
