/* The translation of one entry, and the IR functions ("routines") that it consists of.
 *
 * Every routine's first parameter is the guard: a bit for each fault that some caller would catch.
 * Its first result is the exception that leaves it, or 0. Routines stay open until the whole
 * program is known, since a virtual call or a cast depends on all the classes that are created. */
#ifndef FRONT_CIL_LOWER_ROUTINE_H
#define FRONT_CIL_LOWER_ROUTINE_H

#include "front/cil/types/objects.h"
#include "front/cil/types/types.h"
#include "ir/build.h"

typedef struct cil_routine cil_routine;

/* Each step may be NULL. `extend` runs again whenever the program has grown. `finish` runs once it
 * has stopped growing, and may ask for no further routine. */
typedef struct routine_kind {
    void (*build)(cil_routine *r);
    void (*extend)(cil_routine *r);
    void (*finish)(cil_routine *r);
} routine_kind;

/* The runtime's exceptions that are findings when they leave the entry. */
typedef enum cil_fault { FAULT_NULL, FAULT_INDEX, FAULT_CAST, FAULT_COUNT } cil_fault;

enum {
    GUARD_FAULTS = (1 << FAULT_COUNT) - 1,
    GUARD_HANDLER = 1 << FAULT_COUNT, /* some handler, of any kind, is waiting */
    GUARD_SETUP = 2 << FAULT_COUNT,   /* an argument is being built: a fault just ends the path */
    GUARD_AGAIN = 4 << FAULT_COUNT,   /* input is being made in the place of forgotten input */
};

typedef struct fault_site {
    cil_fault fault;
    const char *function;
    ir_location location;
    ir_operand message;
} fault_site;

/* Code that is left out unless *is_needed holds in the end. */
typedef struct optional_section {
    const bool *is_needed;
    uint32_t before, first, after; /* blocks */
} optional_section;

typedef struct cil_translation {
    cil_world world;
    ir_program *program;
    arena *arena;
    const routine_kind *lowered_method; /* the kind of the routines that come from CIL */
    const struct managed_caller *caller;
    bool starts_at_main, starts_at_finaliser;

    VEC(cil_routine *) routines;
    map routines_by_key, kinds_by_writer, literals_by_hash;
    string_map strings;
    uint32_t growth; /* counts the changes that `extend` steps react to */

    type_vector live;   /* the types of which there may be objects */
    type_vector tested; /* those that casts and handlers ask for */
    type_vector read_covariantly, named_by_typeof;
    type_vector suspects;       /* references of these types are tested for null, or overwritten */
    VEC(cil_method *) virtuals; /* called through a dispatch */
    VEC(ir_operand) interned;   /* string literals */
    VEC(fault_site) sites;

    bool has_states, has_markers, has_unmodelled_nulls, has_left_nulls; /* see objects.h */
    bool has_chosen_types;
    bool catches_faults, has_handlers, has_filters;
    bool allocates_native, asks_for_bounds, asks_for_types, combines_delegates;
    bool has_buffer_field, has_unchecked_code, watches_buffers; /* see buffers.h */
    bool has_pins;                                              /* see pins.h */
} cil_translation;

struct cil_routine {
    cil_translation *t;
    cil_world *world;
    ir_builder b;
    const routine_kind *kind;
    cil_type *type; /* these three say what it is for, as its kind sees fit */
    cil_method *method;
    unsigned variant;

    ir_operand guard, exception;
    uint32_t escape; /* the block that returns `exception`, or 0 */
    bool may_throw;
    VEC(optional_section) sections;
    const char *refusal; /* the first */
    bool is_stopped;     /* the current path was refused */

    struct method_body *body;  /* while CIL is being lowered */
    struct managed_task *task; /* if the caller writes it */

    /* For `extend` and `finish`. */
    ir_operand *parameters, subject, is_one_type;
    uint32_t parameter_count, seen;
    map blocks_by_callee;
};

/* The one routine of this kind for these three. It is built later. */
cil_routine *cil_routine_for(cil_translation *t, const routine_kind *kind, cil_type *type,
                             cil_method *method, unsigned variant, const char *name);
/* The one that runs the method's own CIL. */
cil_routine *cil_body_routine(cil_translation *t, cil_method *method, const char *name);

/* Adds the type to one of the translation's lists, and has the `extend` steps run again. */
void cil_add_once(cil_translation *t, type_vector *types, cil_type *type, bool *is_added);
void cil_make_live(cil_translation *t, cil_type *type);
void cil_make_tested(cil_translation *t, cil_type *type);

/* Ends the current path as unsupported. What is emitted next is unreachable. */
void cil_refuse(cil_routine *r, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* Drops the current path, likewise. */
void cil_drop_path(cil_routine *r);
/* From here on, the path confirms no finding. */
void cil_doubt_path(cil_routine *r);
void cil_note_assumption(cil_routine *r, const char *sentence);

/* Both go on in a new block, and return the block for the other case. */
uint32_t cil_if(cil_routine *r, ir_operand condition);
uint32_t cil_optional(cil_routine *r, const bool *is_needed);
/* Goes on in this block, to which the current one falls through unless it has ended. */
void cil_continue_in(cil_routine *r, uint32_t block);

ir_operand cil_c_string(cil_translation *t, const char *string);
ir_operand cil_offset(cil_routine *r, ir_operand base, uint32_t offset);
ir_operand cil_read(cil_routine *r, ir_operand base, uint32_t offset, unsigned width);
void cil_write(cil_routine *r, ir_operand base, uint32_t offset, ir_operand value);
/* `contents` is MEMPROVE_ZEROED or MEMPROVE_ARBITRARY. */
ir_operand cil_allocate(cil_routine *r, ir_operand size, unsigned contents);
void cil_assume(cil_routine *r, ir_operand condition);

enum { MEMPROVE_ZEROED = 1, MEMPROVE_ARBITRARY = 2, MEMPROVE_NOT_FREEABLE = 8 };

static inline ir_operand int8(uint64_t value)
{
    return ir_constant(8, value);
}

static inline ir_operand int32(uint64_t value)
{
    return ir_constant(32, value);
}

static inline ir_operand int64(uint64_t value)
{
    return ir_constant(64, value);
}

static inline ir_operand cil_binary(cil_routine *r, ir_opcode opcode, ir_operand a, ir_operand b)
{
    return ir_emit_binary(&r->b, opcode, a, b);
}

static inline ir_operand cil_equals(cil_routine *r, ir_operand a, uint64_t constant)
{
    return cil_binary(r, IR_EQUAL, a, ir_constant(a.width, constant));
}

static inline ir_operand cil_differs(cil_routine *r, ir_operand a, uint64_t constant)
{
    return cil_binary(r, IR_NOT_EQUAL, a, ir_constant(a.width, constant));
}

static inline ir_operand cil_has_bits(cil_routine *r, ir_operand a, uint64_t bits)
{
    return cil_differs(r, cil_binary(r, IR_AND, a, ir_constant(a.width, bits)), 0);
}

static inline ir_operand cil_widen(cil_routine *r, ir_operand a)
{
    return ir_emit_resize(&r->b, a, 64, true);
}

static inline ir_operand cil_copy(cil_routine *r, ir_operand a)
{
    ir_operand copy = ir_add_temporary(&r->b, a.width);
    ir_emit_move(&r->b, copy, a);
    return copy;
}

#endif
