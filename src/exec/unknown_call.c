/* A function with no body and no model returns anything, may overwrite what it can reach through
 * pointers that are not const, and may keep those pointers. A finding may rest on what it writes to
 * the argument's own target; what it might write beyond that only stands in the way of a proof. */
#include "exec/machine.h"
#include "smg/garbage.h"

void keep_outside(machine *m, term pointer)
{
    address a;
    if (!term_address(m->terms, pointer, &a) || materialise_bases(m, pointer))
        return;
    const object *o = state_object(m->state, a.object);
    if (object_is_live_block(o) && !(o->flags & OBJECT_KEPT))
        state_writable(m->state, a.object)->flags |= OBJECT_KEPT;
}

static bool is_writable(const machine *m, const ir_function *callee, uint32_t operand)
{
    if (m->at->is_variadic && operand + 1 == m->at->operand_count)
        return true;
    uint32_t parameter = operand - 1;
    return !callee || parameter >= MIN(callee->parameter_count, 64) ||
           callee->writable_parameters >> parameter & 1;
}

/* 0 if it is not known. */
static uint64_t target_size(const machine *m, const ir_function *callee, uint32_t operand)
{
    const ir_type *type = callee ? callee->type : NULL;
    if (!type || type->member_count + 1 != m->at->operand_count)
        return 0;
    type = type->members[operand - 1].type;
    return type && type->kind == IR_TYPE_POINTER && type->target && type->target->size > 1
               ? type->target->size
               : 0;
}

static void overwrite_all(state *s, object_id id)
{
    const object *o = state_object(s, id);
    if (o->flags & (OBJECT_DEAD | OBJECT_CONSTANT) || o->owner)
        return;
    object *own = state_writable(s, id);
    if (object_is_live_block(own))
        own->flags |= OBJECT_KEPT;
    if (own->kind != OBJECT_REGION)
        return;
    own->spans.count = 1;
    own->has_symbolic_start = false;
    own->spans.items[0] = (span){.start = own->spans.items->start,
                                 .kind = SPAN_UNKNOWN,
                                 .flags = TERM_FOREIGN | (s->is_exact ? TERM_APPROXIMATE : 0)};
}

static void overwrite_target(state *s, const address *a, uint64_t size)
{
    const object *o = state_object(s, a->object);
    if (!s->is_exact || o->flags & (OBJECT_DEAD | OBJECT_CONSTANT) ||
        !term_is_constant(s->terms, a->offset) || term_signed(s->terms, a->offset) < 0)
        return;
    term room = term_subtract(s->terms, o->size, a->offset);
    if (size && state_knows_at_most(s, state_number(s, (int64_t)size), room))
        room = state_number(s, (int64_t)size);
    if (state_knows_at_most(s, state_number(s, 1), room))
        memory_fill(s, (place){a->object, a->offset}, room,
                    (span){.kind = SPAN_UNKNOWN, .flags = TERM_FOREIGN});
}

/* The links of a segment cannot be overwritten, so one that the program still sees is a dead end.
 */
static void check_segments(state *s, const uint8_t *touched)
{
    uint8_t *seen = allocate_zeroed(s->objects.count, 1);
    vec_each (value, &s->values)
        mark_reachable(s, *value, seen);
    vec_each (local, &s->locals)
        mark_reachable(s, *local, seen);
    mark_from_globals(s, seen);
    for (object_id id = 1; id < s->objects.count; id++)
        if (touched[id] && seen[id] && s->objects.items[id]->kind == OBJECT_SEGMENT)
            s->abandoned =
                "a function without a body may change a list that the program goes on to use";
    free(seen);
}

static void overwrite_reachable(machine *m, const ir_function *callee)
{
    state *s = m->state;
    uint8_t *touched = allocate_zeroed(s->objects.count, 1);
    address a;
    for (uint32_t i = 1; i < m->at->operand_count; i++) {
        if (!is_writable(m, callee, i) || !term_address(m->terms, operand_raw(m, i), &a))
            continue;
        mark_reachable(s, a.base, touched);
        for (uint32_t k = 0; is_static(a.object) && k < state_object(s, a.object)->spans.count; k++)
            mark_reachable(s, state_object(s, a.object)->spans.items[k].value, touched);
    }
    for (object_id id = 1; id < s->objects.count; id++)
        if (touched[id])
            overwrite_all(s, id);
    for (uint32_t i = 1; i < m->at->operand_count; i++) {
        if (!is_writable(m, callee, i) || !term_address(m->terms, operand_raw(m, i), &a))
            continue;
        if (is_static(a.object))
            overwrite_all(s, a.object);
        overwrite_target(s, &a, target_size(m, callee, i));
    }
    if (!s->is_exact)
        check_segments(s, touched);
    free(touched);
}

void run_unknown_call(machine *m, const ir_function *callee)
{
    state *s = m->state;
    const ir_instruction *at = m->at;
    for (uint32_t i = 1; i < at->operand_count; i++)
        if (is_writable(m, callee, i) && materialise_bases(m, operand_raw(m, i)))
            return;
    uint64_t *is_noted = map_slot(&m->executor->noted, callee ? callee->index + 1 : UINT32_MAX);
    if (!*is_noted && callee)
        note_condition(m->executor,
                       arena_format(&s->world->arena, "`%s` keeps to its prototype", callee->name));
    is_noted = map_slot(&m->executor->noted, callee ? callee->index + 1 : UINT32_MAX);
    if (!(*is_noted)++)
        note_assumption(
            m->executor,
            arena_format(&s->world->arena,
                         "%s%s%s has no body: it may return anything, and overwrite and "
                         "keep what its pointer arguments reach, but frees nothing",
                         callee ? "`" : "",
                         callee ? callee->name : "a function from outside the program",
                         callee ? "`" : ""));
    if (callee && callee->never_returns) {
        m->has_ended = true;
        return;
    }
    overwrite_reachable(m, callee);
    term_list results = {0};
    for (uint32_t i = 0; i < at->result_count; i++) {
        unsigned width = at->results[i].width;
        bool may_point = width == s->world->width &&
                         (!callee || callee->returns_pointer || i || at->result_count > 1);
        vec_push(&results, state_symbol(s, width, may_point ? TERM_FOREIGN : 0));
        if (s->is_exact)
            state_record(s, (event){.kind = EVENT_INPUT,
                                    .number = !may_point,
                                    .terms = {vec_last(&results)},
                                    .text = callee ? callee->name : "a function pointer"});
    }
    if (!state_is_over(s))
        exec_resume(s, results.items, results.count);
    vec_free(&results);
}
