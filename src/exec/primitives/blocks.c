/* The primitives that make, free and hand over heap blocks. */
#include "exec/outside/callbacks.h"
#include "exec/primitives/primitives.h"

term allocate_block(machine *m)
{
    state *s = m->state;
    term size = operand_word(m, 0);
    uint64_t alignment = constant_operand(m, 1);
    uint64_t flags = constant_operand(m, 2);
    if (!check_initialised(m, size))
        return 0;
    if (!state_choose(s, term_less_equal(m->terms, s->world->zero, size, true))) {
        note_assumption(m->executor, "no block takes more than half of the address space");
        m->has_ended = true;
        return 0;
    }
    span contents = flags & IR_BLOCK_ARBITRARY ? arbitrary_span(s, s->world->zero, size, 0)
                                               : uninitialised_span(s);
    if (flags & IR_BLOCK_ZEROED)
        contents = (span){.kind = SPAN_FILL, .value = term_constant(m->terms, 0, 8)};
    object_id id = add_region(s, STORAGE_HEAP, size, alignment, contents);
    state_writable(s, id)->flags =
        (flags & (IR_BLOCK_NEVER_LEAKS | IR_BLOCK_NOT_FREEABLE) ? OBJECT_NEVER_LEAKS : 0) |
        (flags & (IR_BLOCK_NOT_FREEABLE | IR_BLOCK_OF_OTHER_HEAP) ? OBJECT_NOT_FREEABLE : 0) |
        (flags & IR_BLOCK_OF_DEVICE ? OBJECT_OF_DEVICE : 0) |
        (flags & IR_BLOCK_ELASTIC ? OBJECT_ELASTIC : 0);
    state_writable(s, id)->name = m->at->text;
    if (s->is_exact && !(flags & IR_BLOCK_NOT_FREEABLE))
        state_record(s, (event){.kind = EVENT_ALLOCATE, .terms = {size}});
    return state_base(s, id, TARGET_FIRST);
}

term allocation_fails(machine *m)
{
    state *s = m->state;
    if (!is_in_subject(m->executor, s->frames.items->at))
        return m->terms->truth[0];
    if (!m->executor->malloc_never_fails) {
        state *failing = state_fork(s);
        state_record(failing, (event){.kind = EVENT_ALLOCATION_OUTCOME, .number = 1});
        finish(failing, m->terms->truth[1]);
    } else {
        note_assumption(m->executor, "allocations never fail");
    }
    if (s->is_exact)
        state_record(s, (event){.kind = EVENT_ALLOCATION_OUTCOME});
    return m->terms->truth[0];
}

/* The block that the pointer may free, or 0 if the instruction stops. */
static object_id freeable_block(machine *m, term pointer)
{
    state *s = m->state;
    place at;
    if (!resolve_pointer(m, pointer, ACCESS_FREE, &at))
        return 0;
    const object *o = state_object(s, at.object);
    bool is_block = o->storage == STORAGE_ON_DEMAND ||
                    (o->storage == STORAGE_HEAP && !(o->flags & OBJECT_NOT_FREEABLE) &&
                     state_choose(s, term_equals_constant(m->terms, at.offset, 0)));
    if (is_block && !(state_object(s, at.object)->flags & OBJECT_DEAD))
        return at.object;
    fault f = fault_about(s, is_block ? FINDING_DOUBLE_FREE : FINDING_INVALID_FREE, at.object);
    f.access = ACCESS_FREE;
    f.offset = at.offset;
    raise_fault(m, f);
    return 0;
}

void free_block(machine *m)
{
    state *s = m->state;
    term pointer = choose_guards(m, operand_value(m, 0));
    /* Freeing an outside pointer is its first use, and no test of it: so it is not NULL. */
    if (!check_initialised(m, pointer) || bind_foreign(m, pointer) ||
        (!term_has(m->terms, pointer, TERM_HAS_BASE) &&
         state_choose(s, term_equals_constant(m->terms, pointer, 0))))
        return;
    object_id id = freeable_block(m, pointer);
    if (!id)
        return;
    if (s->is_exact)
        state_record(s, (event){.kind = EVENT_FREE});
    memory_kill(s, id);
    state_writable(s, id)->flags = OBJECT_DEAD;
}

void restrict_block(machine *m)
{
    state *s = m->state;
    uint64_t kind = constant_operand(m, 1);
    place at;
    if (!resolve_pointer(m, operand_value(m, 0), ACCESS_FREE, &at))
        return;
    if (!object_is_live_block(state_object(s, at.object))) {
        s->abandoned = "memprove_restrict is given no live heap block";
    } else if (kind & IR_IS_LIVE) {
        object *o = state_writable(s, at.object);
        o->flags = (o->flags & ~(OBJECT_CONSTANT | OBJECT_COPY)) |
                   (kind & IR_IS_WRITABLE ? 0 : OBJECT_CONSTANT) |
                   (kind & IR_IS_COPY ? OBJECT_COPY : 0);
    } else {
        if (s->is_exact)
            state_record(s, (event){.kind = EVENT_FREE});
        memory_kill(s, at.object);
        state_writable(s, at.object)->flags = OBJECT_DEAD;
    }
}

void escape_block(machine *m)
{
    term pointer = operand_value(m, 0);
    address a;
    if (!term_address(m->terms, pointer, &a) || materialise_bases(m, pointer))
        return;
    const object *o = state_object(m->state, a.object);
    if (object_is_live_block(o) && !(o->flags & OBJECT_KEPT))
        state_writable(m->state, a.object)->flags |= OBJECT_KEPT;
    hand_over_stored(m, 0, pointer);
}

void lend_block(machine *m)
{
    address a;
    if (m->state->is_exact && term_address(m->terms, choose_guards(m, operand_value(m, 0)), &a) &&
        object_is_live_block(state_object(m->state, a.object)))
        state_writable(m->state, a.object)->flags |= OBJECT_MAY_BE_KEPT;
}

term block_size(machine *m)
{
    object_id id = freeable_block(m, operand_value(m, 0));
    return id ? state_object(m->state, id)->size : 0;
}
