/* Builds what a contract asks for, apart from the library's own objects. Each buffer is a block of
 * its own, of exactly its size, which stays the caller's for as long as the library points to it.
 */
#ifndef ENV_LIBRARY_CLIENT_VALUES_H
#define ENV_LIBRARY_CLIENT_VALUES_H

#include "env/library/client/writer.h"

/* A value for each clause of a function that is no object. For a struct by value it is the address
 * of one. An indirect clause gets the value itself, not its variable. */
void emit_arguments(writer *w, const contract *call, ir_operand *values);
/* Sets the members that are in the set, by member_bit. */
void emit_members(writer *w, const ir_type *record, ir_operand address, uint64_t members);

/* A block of the caller's, which never leaks. `flags` are those of memprove_allocate. */
ir_operand emit_block(writer *w, const char *name, const ir_type *element, ir_operand size,
                      unsigned flags);
/* The address of a new variable that holds the value. */
ir_operand emit_variable(writer *w, const clause *c, ir_operand value);
/* The value, or NULL if the client chooses so. */
ir_operand emit_or_null(writer *w, const char *name, ir_operand value);

#endif
