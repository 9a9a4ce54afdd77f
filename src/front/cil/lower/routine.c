/* Makes routines, once each, and emits the small pieces of code that all of them are made of. */
#include "front/cil/lower/routine.h"

#include "front/cil/assembly/library.h"
#include "front/cil/caller.h"

#include <stdarg.h>
#include <stdio.h>

enum { MAX_ROUTINES = 20000, MAX_REFUSAL = 400 };

static void refuse_excess(cil_routine *r)
{
    cil_refuse(r, "%s does not fit into the entry's program, which is limited to %d functions",
               r->b.function->name, MAX_ROUTINES);
}

static void refuse_left_out(cil_routine *r)
{
    cil_refuse(r, MANAGED_LEFT_OUT "%s", r->b.function->name);
}

static const routine_kind *admitted_kind(const cil_translation *t, const routine_kind *kind,
                                         const cil_method *method, const char *name)
{
    static const routine_kind excess = {.build = refuse_excess};
    static const routine_kind left_out = {.build = refuse_left_out};
    if (t->routines.count >= MAX_ROUTINES)
        return &excess;
    bool is_asked = kind == t->lowered_method && method && !method->scope.assembly->is_model;
    return is_asked && !t->caller->admits(t->caller, name) ? &left_out : kind;
}

cil_routine *cil_routine_for(cil_translation *t, const routine_kind *kind, cil_type *type,
                             cil_method *method, unsigned variant, const char *name)
{
    uint64_t key = hash_mix(hash_mix((uintptr_t)kind, variant), type ? type->id : 0);
    key = hash_mix(key, method ? method->id : 0);
    cil_routine *r = map_get_pointer(&t->routines_by_key, key);
    if (r)
        return r;
    r = arena_new(t->arena, cil_routine);
    *r = (cil_routine){.t = t,
                       .world = &t->world,
                       .kind = admitted_kind(t, kind, method, name),
                       .type = type,
                       .method = method,
                       .variant = variant};
    ir_begin_body(&r->b, t->program, ir_add_function(t->program, name));
    r->b.function->is_model = true;
    r->b.strings = &t->strings;
    r->b.hides_generated_branches = true;
    r->guard = t->routines.count ? ir_add_parameter(&r->b, NULL, NULL, 8) : int8(0);
    vec_push(&t->routines, r);
    map_put_pointer(&t->routines_by_key, key, r);
    t->growth++;
    return r;
}

cil_routine *cil_body_routine(cil_translation *t, cil_method *method, const char *name)
{
    return cil_routine_for(t, t->lowered_method, NULL, method, 0, name);
}

void cil_add_once(cil_translation *t, type_vector *types, cil_type *type, bool *is_added)
{
    if (*is_added)
        return;
    *is_added = true;
    vec_push(types, type);
    t->growth++;
}

void cil_make_live(cil_translation *t, cil_type *type)
{
    cil_add_once(t, &t->live, type, &type->is_live);
}

void cil_make_tested(cil_translation *t, cil_type *type)
{
    cil_add_once(t, &t->tested, type, &type->is_tested);
}

void cil_refuse(cil_routine *r, const char *format, ...)
{
    char buffer[MAX_REFUSAL];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(buffer, sizeof buffer, format, arguments);
    va_end(arguments);
    const char *reason = arena_string(r->t->arena, buffer);
    if (!r->refusal)
        r->refusal = reason;
    r->is_stopped = true;
    ir_emit_unsupported(&r->b, reason);
    r->b.block = ir_add_block(&r->b);
}

void cil_drop_path(cil_routine *r)
{
    cil_assume(r, int32(0));
    ir_emit_unreachable(&r->b);
    r->b.block = ir_add_block(&r->b);
}

void cil_doubt_path(cil_routine *r)
{
    uint32_t after = cil_if(r, ir_emit_approximate(&r->b, 1));
    cil_drop_path(r);
    r->b.block = after;
}

void cil_note_assumption(cil_routine *r, const char *sentence)
{
    ir_emit_note(&r->b, IR_PRIMITIVE_NOTE_ASSUMPTION, sentence);
}

uint32_t cil_if(cil_routine *r, ir_operand condition)
{
    uint32_t then = ir_add_block(&r->b), otherwise = ir_add_block(&r->b);
    ir_emit_branch(&r->b, condition, then, otherwise);
    ir_last_instruction(&r->b)->text = "";
    r->b.block = then;
    return otherwise;
}

uint32_t cil_optional(cil_routine *r, const bool *is_needed)
{
    optional_section section = {is_needed, r->b.block, ir_add_block(&r->b), 0};
    section.after = ir_add_block(&r->b);
    vec_push(&r->sections, section);
    cil_continue_in(r, section.first);
    return section.after;
}

void cil_continue_in(cil_routine *r, uint32_t block)
{
    if (!ir_block_is_ended(&r->b))
        ir_emit_jump(&r->b, block);
    r->b.block = block;
}

ir_operand cil_c_string(cil_translation *t, const char *string)
{
    return ir_share_string(t->program, &t->strings, string);
}

ir_operand cil_offset(cil_routine *r, ir_operand base, uint32_t offset)
{
    if (base.kind == IR_GLOBAL)
        return ir_global_address(r->t->program, base.index, base.value + offset);
    return offset ? ir_emit_field(&r->b, base, offset, NULL) : base;
}

ir_operand cil_read(cil_routine *r, ir_operand base, uint32_t offset, unsigned width)
{
    return ir_emit_load(&r->b, cil_offset(r, base, offset), width);
}

void cil_write(cil_routine *r, ir_operand base, uint32_t offset, ir_operand value)
{
    ir_emit_store(&r->b, cil_offset(r, base, offset), value);
}

ir_operand cil_allocate(cil_routine *r, ir_operand size, unsigned contents)
{
    ir_operand operands[] = {size, int64(POINTER_SIZE), int32(contents | MEMPROVE_NOT_FREEABLE)};
    return ir_emit_primitive(&r->b, IR_PRIMITIVE_ALLOCATE, operands, 64);
}

void cil_assume(cil_routine *r, ir_operand condition)
{
    condition = ir_emit_resize(&r->b, condition, 32, false);
    ir_emit_primitive(&r->b, IR_PRIMITIVE_ASSUME, &condition, 0);
}
