/* Grows the program to a fixed point, then leaves out the checks that it turns out not to need.
 * Building one routine asks for others, and may create an object of a new class, for which each
 * virtual call then needs a new case. */
#include "front/cil/lower/translation.h"

#include "front/cil/lower/body.h"
#include "ir/simplify.h"

void cil_begin_translation(cil_translation *t, const cil_library *library, ir_program *program,
                           const managed_caller *caller)
{
    static const routine_kind lowered_method = {.build = cil_lower_method};
    program->pointer_width = 8 * POINTER_SIZE;
    *t = (cil_translation){
        .world = {.library = library, .arena = &program->arena, .vectors = caller->vectors},
        .program = program,
        .arena = &program->arena,
        .lowered_method = &lowered_method,
        .caller = caller};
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
        if ((*r)->task)
            vec_free(&(*r)->task->cases);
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
    map_free(&t->kinds_by_writer);
    map_free(&t->literals_by_hash);
    string_map_free(&t->strings);
    cil_world_free(&t->world);
}
