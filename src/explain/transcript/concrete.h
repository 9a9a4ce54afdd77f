/* The memory of an exact state as plain bytes, given a value for each input. */
#ifndef EXPLAIN_TRANSCRIPT_CONCRETE_H
#define EXPLAIN_TRANSCRIPT_CONCRETE_H

#include "smg/state.h"

enum { LARGEST_CONCRETE_OBJECT = 1 << 24 };

typedef enum byte_kind {
    BYTE_UNINITIALISED,
    BYTE_EXACT,
    BYTE_APPROXIMATE, /* the real one may differ */
    BYTE_OF_POINTER,
} byte_kind;

typedef struct concrete_pointer {
    int64_t at;
    object_id object;
    int64_t offset;
} concrete_pointer;

typedef struct concrete_object {
    uint64_t size;
    uint8_t *bytes, *kinds; /* a 0 follows the last byte */
    VEC(concrete_pointer) pointers;
} concrete_object;

/* The operand's value in the top frame, or 0 if it is uninitialised. */
term operand_term(const state *s, const ir_operand *operand);
/* Whether the value is an address, and where it leads. */
bool concrete_address(const state *s, model *values, term value, concrete_pointer *result);
/* False, with an empty result, for an object that is dead, on-demand or too large. */
bool make_concrete(const state *s, model *values, object_id id, concrete_object *result);
void concrete_free(concrete_object *o);
/* A copy of the string there, up to its 0 or its object's end. NULL if it cannot be read. */
const char *concrete_string(const state *s, model *values, concrete_pointer start, arena *arena);

#endif
