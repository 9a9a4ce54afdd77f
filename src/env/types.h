/* Questions about source types that generated callers ask, to find their way by name. */
#ifndef ENV_TYPES_H
#define ENV_TYPES_H

#include "ir/outside.h"

typedef VEC(const ir_function *) function_list;

/* How deep a walk goes into the structs within a struct. */
enum { DEEPEST_RECORD = 6 };

/* A struct or a union. False for NULL. */
static inline bool is_record_type(const ir_type *type)
{
    return type && (type->kind == IR_TYPE_STRUCT || type->kind == IR_TYPE_UNION);
}

/* Whether it is the struct behind FILE. */
bool is_stream_type(const ir_type *type);
/* Whether it is a pointer, or has one inside. The recursion is as deep as the source's types. */
bool holds_pointers(const ir_type *type);
/* What a parameter points to, or NULL. */
const ir_type *parameter_target(const ir_function *function, uint32_t index);
/* The member of this name, also inside anonymous ones; adds its offset to *offset. Or NULL. */
const ir_member *find_member(const ir_type *record, const char *name, uint64_t *offset);
/* The first struct of this name that the record is or contains; adds its offset likewise. */
const ir_type *find_embedded(const ir_type *record, const char *name, uint64_t *offset);

#endif
