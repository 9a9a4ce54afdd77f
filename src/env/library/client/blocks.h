/* The client's own memory: buffers, strings and variables. */
#ifndef ENV_LIBRARY_CLIENT_BLOCKS_H
#define ENV_LIBRARY_CLIENT_BLOCKS_H

#include "env/library/client/writer.h"

/* A block of the caller's, which never leaks. `flags` are those of memprove_allocate. */
ir_operand emit_block(writer *w, const char *name, const ir_type *element, ir_operand size,
                      unsigned flags);
/* The address of a new variable that holds the value. */
ir_operand emit_variable(writer *w, const clause *c, ir_operand value);
/* The value, or NULL if the client chooses so. */
ir_operand emit_or_null(writer *w, const char *name, ir_operand value);
/* Stores the clause's value, cut to its type. */
void emit_store_as(writer *w, ir_operand address, ir_operand value, const clause *c);
/* For the block that the clause points to. */
unsigned flags_for(const writer *w, const clause *c);
/* A string of any characters, and one of these. */
ir_operand emit_terminated(writer *w, const clause *c, ir_operand length);
ir_operand emit_literal(writer *w, const clause *c, const char *bytes);

#endif
