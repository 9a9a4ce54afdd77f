/* Grows the program to a fixed point, then leaves out the checks that it turns out not to need. */
#include "front/cil/routine.h"

#include "ir/simplify.h"

#include <stdarg.h>
#include <stdio.h>

enum { MAX_METHODS = 1000, MAX_ROUTINES = 2000, MAX_REFUSAL = 400 };

static void refuse_excess(cil_routine *r)
{
    cil_refuse(r, "%s is too far from the entry, whose program is limited to %d methods",
               r->b.function->name, MAX_METHODS);
}

cil_routine *cil_routine_for(cil_translation *t, const routine_kind *kind, cil_type *type,
                             cil_method *method, unsigned variant, const char *name)
{
    static const routine_kind excess = {.build = refuse_excess};
    uint64_t key = hash_mix(hash_mix((uintptr_t)kind, variant), type ? type->id : 0);
    key = hash_mix(key, method ? method->id : 0);
    cil_routine *r = map_get_pointer(&t->routines_by_key, key);
    if (r)
        return r;
    bool fits = t->routines.count < MAX_ROUTINES &&
                (kind != &cil_lowered_method || t->method_count++ < MAX_METHODS);
    r = arena_new(t->arena, cil_routine);
    *r = (cil_routine){.t = t,
                       .world = &t->world,
                       .kind = fits ? kind : &excess,
                       .type = type,
                       .method = method,
                       .variant = variant};
    ir_begin_body(&r->b, t->program, ir_add_function(t->program, name));
    r->b.function->is_model = true;
    r->guard = t->routines.count ? ir_add_parameter(&r->b, NULL, NULL, 8) : int8(0);
    vec_push(&t->routines, r);
    map_put_pointer(&t->routines_by_key, key, r);
    t->growth++;
    return r;
}

void cil_build_routine(cil_routine *r)
{
    if (r->kind->build)
        r->kind->build(r);
}

/* Breadth first, so that what the limit cuts off is far from the entry. */
static void grow(cil_translation *t)
{
    uint32_t built = 0, growth;
    do {
        growth = t->growth;
        for (uint32_t end = t->routines.count; built < end; built++)
            cil_build_routine(t->routines.items[built]);
        for (uint32_t i = 0; i < built; i++)
            if (t->routines.items[i]->kind->extend)
                t->routines.items[i]->kind->extend(t->routines.items[i]);
    } while (growth != t->growth);
}

static void choose_sections(cil_routine *r)
{
    vec_each (section, &r->sections)
        vec_last(&r->b.blocks.items[section->before]).targets[0] =
            *section->is_needed ? section->first : section->after;
}

static bool reaches_escape(const cil_routine *r)
{
    bool *is_seen = allocate_zeroed(r->b.blocks.count, sizeof *is_seen);
    VEC(uint32_t) pending = {0};
    vec_push(&pending, 0);
    while (pending.count) {
        const ir_instruction_list *block = &r->b.blocks.items[vec_pop(&pending)];
        for (uint32_t i = 0; block->count && i < ir_target_count(&vec_last(block)); i++) {
            uint32_t target = vec_last(block).targets[i];
            if (!is_seen[target])
                vec_push(&pending, target);
            is_seen[target] = true;
        }
    }
    bool reaches = is_seen[r->escape];
    vec_free(&pending);
    free(is_seen);
    return reaches;
}

/* The test after a call is a section that depends on the callee's may_throw. */
static void find_throwers(cil_translation *t)
{
    for (bool has_changed = true; has_changed;) {
        has_changed = false;
        for (uint32_t i = t->routines.count; i--;) {
            cil_routine *r = t->routines.items[i];
            choose_sections(r);
            if (r->escape && !r->may_throw && reaches_escape(r))
                has_changed = r->may_throw = true;
        }
    }
}

static void end_open_blocks(ir_builder *b)
{
    for (b->block = 0; b->block < b->blocks.count; b->block++)
        if (!ir_block_is_ended(b))
            ir_emit_unreachable(b);
}

void cil_complete(cil_translation *t)
{
    grow(t);
    vec_each (r, &t->routines)
        if ((*r)->kind->finish)
            (*r)->kind->finish(*r);
    find_throwers(t);
    vec_each (r, &t->routines) {
        end_open_blocks(&(*r)->b);
        ir_simplify(&(*r)->b);
    }
}

void cil_translation_free(cil_translation *t)
{
    vec_each (r, &t->routines) {
        ir_end_body(&(*r)->b);
        vec_free(&(*r)->sections);
        vec_free(&(*r)->cases);
        map_free(&(*r)->blocks_by_callee);
    }
    vec_free(&t->routines);
    vec_free(&t->live);
    vec_free(&t->tested);
    vec_free(&t->read_covariantly);
    vec_free(&t->named_by_typeof);
    vec_free(&t->suspects);
    vec_free(&t->virtuals);
    vec_free(&t->interned);
    vec_free(&t->sites);
    map_free(&t->routines_by_key);
    map_free(&t->literals_by_hash);
    string_map_free(&t->strings);
    cil_world_free(&t->world);
}

void cil_make_live(cil_translation *t, cil_type *type)
{
    if (type->is_live)
        return;
    type->is_live = true;
    vec_push(&t->live, type);
    t->growth++;
}

void cil_make_tested(cil_translation *t, cil_type *type)
{
    if (type->is_tested)
        return;
    type->is_tested = true;
    vec_push(&t->tested, type);
    t->growth++;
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
    ir_operand string = cil_c_string(r->t, sentence);
    ir_emit_primitive(&r->b, IR_PRIMITIVE_NOTE_ASSUMPTION, &string, 0);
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
    uint64_t known = string_map_get(&t->strings, string);
    if (known)
        return ir_global_address(t->program, (uint32_t)known - 1, 0);
    ir_operand address = ir_add_string(t->program, string);
    string_map_put(&t->strings, arena_string(t->arena, string), address.index + 1);
    return address;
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

ir_operand cil_input(cil_routine *r, const char *name, unsigned width, bool is_signed)
{
    ir_operand operands[] = {cil_c_string(r->t, name), int32(width), int32(is_signed)};
    ir_operand value = ir_emit_primitive(&r->b, IR_PRIMITIVE_INPUT, operands, 64);
    return ir_emit_resize(&r->b, value, width, false);
}
