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

#endif
