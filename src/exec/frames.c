/* Frames and the objects that instructions make. A frame owns its registers and its stack objects,
 * which end when they are released or the function returns. */
#include "exec/machine.h"

span uninitialised_span(const state *s)
{
    bool matters = s->is_exact || s->world->tracks_uninitialised;
    return (span){.kind = SPAN_UNKNOWN, .flags = matters ? TERM_UNINITIALISED : 0};
}

object_id add_region(state *s, storage storage, term size, uint64_t alignment, span contents)
{
    object *o = object_new();
    o->storage = storage;
    o->size = facts_simplify(s->facts, size);
    o->alignment = alignment ? (uint8_t)MIN(__builtin_ctzll(alignment), 16) : 0;
    o->allocated = world_path(s->world, vec_last(&s->frames).caller, vec_last(&s->frames).at);
    contents.start = s->world->zero;
    vec_push(&o->spans, contents);
    /* Events name on-demand objects, also those that are gone. */
    s->names_addresses |= storage == STORAGE_ON_DEMAND;
    return state_add_in_gap(s, o);
}

void exec_enter(state *s, const ir_function *function, const call_path *caller)
{
    uint32_t first = s->values.count;
    vec_push(&s->frames, (frame){function->blocks->instructions, caller, first, s->locals.count});
    vec_resize(&s->values, first + function->register_count);
    s->decided.count = 0;
}

static void release_local(state *s, term *local)
{
    address a;
    if (term_address(s->terms, *local, &a)) {
        memory_kill(s, a.object);
        memory_drop(s, *local);
    }
    *local = s->world->zero;
}

void release_locals(state *s, uint32_t first)
{
    while (s->locals.count > first) {
        release_local(s, &vec_last(&s->locals));
        s->locals.count--;
    }
}

void run_release(machine *m)
{
    state *s = m->state;
    term pointer = operand_raw(m, 0);
    uint32_t first = vec_last(&s->frames).first_local;
    for (uint32_t i = s->locals.count; i-- > first;) {
        if (s->locals.items[i] == pointer) {
            release_local(s, &s->locals.items[i]);
            break;
        }
    }
    while (s->locals.count > first && vec_last(&s->locals) == s->world->zero)
        s->locals.count--;
}

void run_allocate(machine *m)
{
    state *s = m->state;
    term size = operand_word(m, 0);
    if (!state_choose(s, term_less_equal(m->terms, s->world->zero, size, true))) {
        note_assumption(m->executor, "the stack is large enough: no array on it is asked to take "
                                     "more than half of the address space");
        m->has_ended = true;
        return;
    }
    object_id id = add_region(s, STORAGE_STACK, size, m->at->size, uninitialised_span(s));
    object *o = state_writable(s, id);
    o->name = m->at->text;
    o->type = m->at->type;
    vec_push(&s->locals, state_base(s, id, TARGET_FIRST));
    finish(s, vec_last(&s->locals));
}

void exec_resume(state *s, const term *results, uint32_t count)
{
    const ir_instruction *call = vec_last(&s->frames).at;
    for (uint32_t i = 0; i < MAX(count, call->result_count); i++) {
        term value = i < count ? results[i] : 0;
        if (i < call->result_count)
            set_register(s, call->results[i].index,
                         value ? term_resize(s->terms, value, call->results[i].width, false) : 0);
        else if (value)
            memory_drop(s, value);
    }
    clear_dying(s, call);
    s->decided.count = 0;
    vec_last(&s->frames).at++;
}
