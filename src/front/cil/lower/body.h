/* The state of lowering one method's CIL. The evaluation stack exists only here: within a block
 * its values are temporaries, and a jump moves them into the temporaries of its target. */
#ifndef FRONT_CIL_LOWER_BODY_H
#define FRONT_CIL_LOWER_BODY_H

#include "front/cil/assembly/library.h"
#include "front/cil/assembly/opcodes.h"
#include "front/cil/lower/runtime.h"

/* In registers, unless its address is taken. */
typedef struct cil_variable {
    cil_type *type;
    const char *name; /* may be NULL */
    const ir_operand *parts;
    ir_operand address;
    ir_operand pin; /* see pins.c */
    bool is_addressed, is_assigned;
} cil_variable;

typedef struct cil_label {
    uint32_t block;
    cil_value *stack;
    uint32_t depth;
    bool is_lowered;
} cil_label;

/* One for each exception clause. Its blocks are 0 until something jumps to them. */
typedef struct cil_handler {
    uint32_t arrival;  /* where an exception from the try block comes */
    uint32_t rejected; /* where one goes that the filter does not accept */
    uint32_t ending;   /* where endfinally goes */
    bool is_built;
    unsigned guard;
    cil_type *caught;
    ir_operand exception, selector;
    VEC(uint32_t) continuations; /* blocks, by the value of the selector */
} cil_handler;

typedef struct method_body {
    cil_body code;
    const cil_scope *scope;
    sequence_points points;
    cil_variable *arguments, *locals;
    uint32_t argument_count, local_count;
    bool *is_target;    /* by offset */
    cil_label **labels; /* by offset */
    uint32_t first_pending;
    cil_handler *handlers;

    cil_instruction at;
    VEC(cil_value) stack;
    cil_type *constraint; /* from the prefixes */
    bool is_read_only;
} method_body;

/* throw.c: where an exception at this offset goes, if the clauses before this one are passed. */
uint32_t cil_unwind_from(cil_routine *r, uint32_t offset, uint32_t first_clause);

/* labels.c */
void cil_push(cil_routine *r, cil_value value);
cil_value cil_pop(cil_routine *r);
/* The values stay valid until the translation ends. */
cil_value *cil_pop_many(cil_routine *r, uint32_t count);
/* Hands the stack over to the code at this offset, and returns that code's block. */
uint32_t cil_label_block(cil_routine *r, uint32_t offset);
/* Goes on in a block that is yet to be lowered. Returns its offset, or IR_NONE. */
uint32_t cil_enter_next_label(cil_routine *r);

/* handlers.c */
void cil_prepare_handlers(cil_routine *r);
void cil_build_arrivals(cil_routine *r);
void cil_finish_handlers(cil_routine *r);
void cil_lower_handling(cil_routine *r);

/* function_pointers.c: what `&Method` yields. */
ir_operand cil_function_pointer(cil_routine *r, cil_method *method);

/* pinning.c: whether the current branch on this object is a part of `fixed`. */
bool cil_is_pinning_test(cil_routine *r, cil_value value);

/* Each lowers the instructions of its family. */
void cil_lower_arithmetic(cil_routine *r);
void cil_lower_conversion(cil_routine *r);
/* Pops two values and returns one bit. */
ir_operand cil_lower_comparison(cil_routine *r, const char **text);
void cil_lower_call(cil_routine *r);
void cil_lower_indirect_call(cil_routine *r);
void cil_lower_memory(cil_routine *r);
void cil_lower_field(cil_routine *r);
void cil_lower_element(cil_routine *r);
void cil_lower_typed(cil_routine *r);

/* body.c: builds the routine from the CIL of r->method. */
void cil_lower_method(cil_routine *r);

static inline cil_type *cil_operand_type(cil_routine *r)
{
    const cil_instruction *at = &r->body->at;
    return at->element ? cil_primitive(r->world, at->element)
                       : cil_resolve_type(r->world, r->body->scope, (uint32_t)at->operand);
}

static inline bool cil_within(uint32_t offset, uint32_t start, uint32_t end)
{
    return start <= offset && offset < end;
}

static inline bool cil_protects(const cil_clause *clause, uint32_t offset)
{
    return cil_within(offset, clause->try_start, clause->try_end);
}

static inline bool cil_filters(const cil_clause *clause, uint32_t offset)
{
    return clause->kind == CLAUSE_FILTER &&
           cil_within(offset, clause->filter_start, clause->handler_start);
}

static inline uint32_t cil_block_for(cil_routine *r, uint32_t *block)
{
    if (!*block)
        *block = ir_add_block(&r->b);
    return *block;
}

#endif
