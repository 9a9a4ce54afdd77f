/* Bytes as string literals of C, for readers and for compilers. */
#ifndef EXPLAIN_LITERAL_H
#define EXPLAIN_LITERAL_H

#include "base/text.h"

/* All in printable ASCII, with the quotes. */
void text_add_literal(text *out, const void *bytes, uint64_t count);
/* The same, but a long one is cut and says its length. */
const char *short_literal(const void *bytes, uint64_t count, arena *arena);

#endif
