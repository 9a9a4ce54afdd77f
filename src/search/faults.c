/* A fault is placed by file and line, so that copies of one line of source make one finding. */
#include "search/faults.h"

const ir_instruction *own_instruction(const ir_instruction *at, const call_path *caller)
{
    for (; at->function->is_model; caller = caller->caller) {
        if (!caller)
            return NULL;
        at = caller->instruction;
    }
    return at;
}

ir_location own_place(const state *s)
{
    const frame *top = &vec_last(&s->frames);
    const ir_instruction *at = own_instruction(top->at, top->caller);
    return at ? at->location : (ir_location){0};
}

const char *with_place(arena *arena, ir_location place, const char *words)
{
    if (!place.file)
        return arena_string(arena, words);
    if (!place.line)
        return arena_format(arena, "%s: %s", place.file, words);
    return arena_format(arena, "%s:%u: %s", place.file, place.line, words);
}

const ir_instruction *fault_instruction(const fault *f)
{
    const ir_instruction *at = own_instruction(f->instruction, f->caller);
    const call_path *origin =
        f->has_object && f->object.storage != STORAGE_ON_DEMAND ? f->object.allocated : NULL;
    const ir_instruction *allocation =
        origin ? own_instruction(origin->instruction, origin->caller) : NULL;
    /* What happens in the harness, or at the program's end, is shown where the block came from. */
    return allocation && (!at || f->kind == FINDING_NOT_FREED) ? allocation : at;
}

static uint64_t mix_place(uint64_t key, const ir_instruction *at)
{
    if (!at)
        return key;
    key = hash_mix(key, hash_string(at->location.file ? at->location.file : at->function->name));
    return hash_mix(hash_mix(key, at->location.line), at->location.line ? 0 : at->id);
}

uint64_t fault_key(const fault *f)
{
    uint64_t key = f->kind + 1;
    const call_path *origin = f->has_object ? f->object.allocated : NULL;
    if (origin && (f->kind == FINDING_LEAK || f->kind == FINDING_NOT_FREED))
        key = mix_place(key, own_instruction(origin->instruction, origin->caller));
    return f->kind == FINDING_NOT_FREED
               ? key
               : mix_place(key, own_instruction(f->instruction, f->caller));
}

uint32_t failed_allocations_before(const state *s, const fault *f)
{
    uint32_t count = 0;
    for (const event *e = s->events; e; e = e->earlier)
        count += e->kind == EVENT_ALLOCATION_OUTCOME && e->number && e->count <= f->event_count;
    return count;
}

/* The harness notes each NULL or aliased argument that it passes. */
static bool has_chosen_argument(const state *s)
{
    for (const event *e = s->events; e; e = e->earlier)
        if (e->kind == EVENT_NOTE && !e->caller)
            return true;
    return false;
}

bool rests_on_outside(const state *s, const fault *f)
{
    /* Whether the caller's object is freed too early may depend on its reference count. */
    if (f->has_object && f->object.flags & OBJECT_DEAD)
        return f->object.storage == STORAGE_ON_DEMAND && !has_chosen_argument(s);
    /* A value that a branch has made constant may still come from the caller's struct. */
    bool may_be_derived = f->kind == FINDING_OUT_OF_BOUNDS ||
                          (f->kind == FINDING_NULL_DEREF && !failed_allocations_before(s, f) &&
                           !has_chosen_argument(s));
    each_object (o, s)
        if (may_be_derived && o->storage == STORAGE_ON_DEMAND && o->type)
            return true;
    const term parts[] = {f->pointer, f->offset, f->size, f->has_object ? f->object.size : 0};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        if (term_has(s->terms, parts[i], TERM_FOREIGN) &&
            finding_kinds[f->kind].check != CHECK_LEAK)
            return true;
    return false;
}
