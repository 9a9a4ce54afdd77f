/* Each span in a writable range becomes unknown. The ranges that an argument points to directly
 * come last, so that their guesses prevail where ranges overlap. */
#include "exec/outside/overwrite.h"

#include "smg/memory/notes.h"

static bool is_own_pointer(const state *s, const span *part)
{
    address a;
    if (!part->value || !term_has(s->terms, part->value, TERM_HAS_BASE))
        return false;
    if (!term_address(s->terms, part->value, &a))
        return true;
    const object *target = state_object(s, a.object);
    if (part->kind != SPAN_ELEMENTS)
        return target->storage != STORAGE_ON_DEMAND || target->flags & OBJECT_DEAD;
    vec_each (inner, &target->spans)
        if (inner->value && term_has(s->terms, inner->value, TERM_HAS_BASE))
            return true;
    return false;
}

bool holds_own_pointers(const reach *r)
{
    vec_each (range, &r->ranges) {
        uint32_t first = 0, end = 0;
        reached_spans(r->state, range, &first, &end);
        for (; range->is_writable && first < end; first++)
            if (is_own_pointer(r->state,
                               &state_object(r->state, range->object)->spans.items[first]))
                return true;
    }
    return false;
}

/* A finding may follow a branch on what a function writes to the very thing that it is given. That
 * it writes anything further on is too unlikely for that. */
static void overwrite_range(state *s, const reached_range *range, bool keeps_pointers)
{
    uint8_t doubt = !s->is_exact ? 0 : range->is_direct ? TERM_GUESS : TERM_APPROXIMATE;
    uint32_t first = 0, end = 0;
    reached_spans(s, range, &first, &end);
    object *o = state_writable(s, range->object);
    for (uint32_t i = first; i < end; i++) {
        span *part = &o->spans.items[i];
        if (keeps_pointers && is_own_pointer(s, part))
            continue;
        if (part->value)
            memory_drop(s, part->value);
        *part = (span){.start = part->start, .kind = SPAN_UNKNOWN, .flags = TERM_FOREIGN | doubt};
    }
    o->is_written |= o->storage == STORAGE_ON_DEMAND;
}

void overwrite_reached(state *s, const reach *r, bool keeps_pointers)
{
    for (int is_direct = 0; is_direct < 2; is_direct++)
        vec_each (range, &r->ranges)
            if (range->is_writable && range->is_direct == is_direct)
                overwrite_range(s, range, keeps_pointers);
    vec_each (range, &r->ranges)
        if (range->is_writable)
            object_tidy(s->terms, state_writable(s, range->object));
}

bool lend_blocks(const reach *r)
{
    state *s = r->state;
    bool is_given = false;
    vec_each (range, &r->ranges) {
        const object *o = state_object(s, range->object);
        if (!object_is_live_block(o) || o->flags & OBJECT_KEPT ||
            (!range->is_writable && !s->is_exact))
            continue;
        is_given |= range->is_writable && !(o->flags & OBJECT_NEVER_LEAKS);
        state_writable(s, range->object)->flags |=
            range->is_writable ? OBJECT_KEPT : OBJECT_MAY_BE_KEPT;
    }
    return is_given;
}
