/* The world: what all states of one search share. Call paths and linkages are stored once each,
 * so they compare as pointers. Globals are built here from their initialisers on first use,
 * which keeps a program with large tables cheap until it writes to them. */
#include "smg/state.h"

void world_init(world *w, const ir_program *program, limits limits)
{
    *w = (world){.program = program, .width = program->pointer_width};
    terms_init(&w->terms);
    w->terms.is_big_endian = program->is_big_endian;
    w->solver = (solver){
        .terms = &w->terms, .limits = limits, .prefers_integers = program->has_harness_calls};
    w->zero = term_constant(&w->terms, 0, w->width);
}

void world_free(world *w)
{
    solver_free(&w->solver);
    map_free(&w->initial_objects);
    map_free(&w->paths);
    map_free(&w->named_globals);
    vec_free(&w->linkages);
    vec_free(&w->forks);
    terms_free(&w->terms);
    arena_free(&w->arena);
}

const call_path *world_path(world *w, const call_path *caller, const ir_instruction *instruction)
{
    uint64_t key = (uint64_t)(caller ? caller->id : 0) << 32 | instruction->id;
    call_path *path = map_get_pointer(&w->paths, key);
    if (!path) {
        path = arena_new(&w->arena, call_path);
        *path = (call_path){caller, instruction, ++w->path_count, caller ? caller->depth + 1 : 1};
        map_put_pointer(&w->paths, key, path);
    }
    return path;
}

const linkage *world_linkage(world *w, const linkage *wanted)
{
    vec_each (known, &w->linkages)
        if (!memcmp(*known, wanted, sizeof *wanted))
            return *known;
    vec_push(&w->linkages, arena_copy(&w->arena, wanted, sizeof *wanted));
    return vec_last(&w->linkages);
}

int64_t world_on_demand_reach(const world *w)
{
    return INT64_C(1) << (w->width > 32 ? 48 : 29);
}

static unsigned alignment_bits(uint32_t alignment)
{
    return alignment ? (unsigned)__builtin_ctz(alignment) : 0;
}

term world_operand(world *w, const ir_operand *constant)
{
    if (constant->kind == IR_FUNCTION)
        return term_base(&w->terms, FIRST_FUNCTION + constant->index, TARGET_FIRST, 0, w->width);
    if (constant->kind != IR_GLOBAL)
        return term_constant(&w->terms, constant->value, constant->width);
    unsigned alignment = alignment_bits(w->program->globals.items[constant->index]->alignment);
    term base =
        term_base(&w->terms, FIRST_GLOBAL + constant->index, TARGET_FIRST, alignment, w->width);
    return term_add_constant(&w->terms, base, (int64_t)constant->value);
}

static void fill_global(world *w, const ir_global *global, object *o)
{
    bool is_open = !global->is_defined || (w->is_open && global->may_be_written &&
                                           !global->is_constant && !global->is_model);
    span gap = {.start = w->zero, .kind = SPAN_FILL, .value = term_constant(&w->terms, 0, 8)};
    if (is_open)
        gap = (span){.start = w->zero,
                     .kind = SPAN_UNKNOWN,
                     .flags = TERM_FOREIGN | (global->is_outside ? TERM_GUESS : 0)};
    vec_push(&o->spans, gap);
    for (uint32_t i = 0; i < global->initialiser_count; i++) {
        const ir_initialiser *part = &global->initialisers[i];
        if (part->value.kind == IR_UNINITIALISED || (is_open && part->value.kind != IR_FUNCTION))
            continue;
        vec_push(&o->spans, (span){.start = term_constant(&w->terms, part->offset, w->width),
                                   .value = world_operand(w, &part->value)});
        gap.start = term_constant(&w->terms, part->offset + part->value.width / 8, w->width);
        vec_push(&o->spans, gap);
    }
    object_tidy(&w->terms, o);
    span *spans = vec_to_arena(&o->spans, &w->arena);
    free(o->spans.items);
    o->spans.items = spans;
}

const object *world_initial_object(world *w, object_id id)
{
    object *o = map_get_pointer(&w->initial_objects, id);
    if (o)
        return o;
    o = arena_new(&w->arena, object);
    map_put_pointer(&w->initial_objects, id, o);
    if (id >= FIRST_FUNCTION) {
        *o = (object){.storage = STORAGE_FUNCTION, .flags = OBJECT_CONSTANT, .size = w->zero};
        o->name = w->program->functions.items[id - FIRST_FUNCTION]->name;
        return o;
    }
    const ir_global *global = w->program->globals.items[id - FIRST_GLOBAL];
    bool is_unsized = !global->is_defined && !global->size;
    *o = (object){.storage = STORAGE_GLOBAL,
                  .flags = global->is_constant ? OBJECT_CONSTANT : 0,
                  .alignment = (uint8_t)alignment_bits(global->alignment),
                  .type = global->type,
                  .name = global->name};
    o->size = term_constant(
        &w->terms, is_unsized ? (uint64_t)world_on_demand_reach(w) : global->size, w->width);
    fill_global(w, global, o);
    return o;
}
