/* Turns on-demand memory that a loop has only looked at back into memory that was never seen, so
 * that a walk along a caller's list does not pile up nodes.
 *
 * Fresh on-demand memory holds any numbers, and pointers to more of its kind that nothing else
 * points to. So it covers numbers narrower than a pointer, and outside pointers that are held
 * only once. It does not cover a word that the program stored, a second pointer to one object,
 * or a pointer to a freed one: those are what findings are made of, and they stay. */
#include "smg/fold/fold.h"

enum { DEPTH_LIMIT = 8 };

typedef struct forgetter {
    state *state;
    map holders;   /* by base or word-sized symbol: how many terms mention it */
    map variables; /* by base: 1 if the program's own memory or a register holds it */
} forgetter;

static void count_holder(void *context, object_id holder, term t)
{
    forgetter *f = context;
    bool is_own = !holder || state_object(f->state, holder)->storage != STORAGE_ON_DEMAND;
    term_list leaves = {0};
    term_collect(f->state->terms, t, TERM_HAS_BASE, NULL, &leaves);
    if (term_has(f->state->terms, t, TERM_FOREIGN))
        term_collect(f->state->terms, t, TERM_HAS_SYMBOL, NULL, &leaves);
    vec_each (leaf, &leaves) {
        ++*map_slot(&f->holders, *leaf);
        if (is_own)
            map_put(&f->variables, *leaf, 1);
    }
    vec_free(&leaves);
}

static bool is_outside_region(const object *o)
{
    return o && o->storage == STORAGE_ON_DEMAND && o->kind == OBJECT_REGION && !o->owner &&
           !(o->flags & OBJECT_DEAD);
}

static bool is_like_fresh(forgetter *f, const object *o, unsigned depth);

static bool is_sole_outside_pointer(forgetter *f, term value, unsigned depth)
{
    address a;
    if (!term_address(f->state->terms, value, &a) || map_get(&f->holders, a.base) != 1)
        return false;
    const object *target = state_object(f->state, a.object);
    return depth < DEPTH_LIMIT && is_outside_region(target) && is_like_fresh(f, target, depth + 1);
}

static bool is_covered(forgetter *f, const object *o, const span *part, unsigned depth)
{
    if (part->kind == SPAN_UNKNOWN)
        return !o->is_written || !(part->flags & (TERM_UNINITIALISED | TERM_MAYBE_WILD));
    if (part->kind == SPAN_ELEMENTS)
        return false;
    const term_node *node = term_at(f->state->terms, part->value);
    if (node->flags & TERM_HAS_BASE)
        return is_sole_outside_pointer(f, part->value, depth);
    if (!o->is_written && node->op != TERM_SYMBOL)
        return true;
    if (node->uninitialised)
        return false;
    if (part->kind == SPAN_FILL)
        return o->array_count > 0 && o->arrays[0].stride < f->state->world->width / 8;
    return node->width < f->state->world->width ||
           (node->op == TERM_SYMBOL && map_get(&f->holders, part->value) <= 1 &&
            (!o->is_written || (node->flags & TERM_ORIGIN_FLAGS) == TERM_FOREIGN));
}

static bool is_like_fresh(forgetter *f, const object *o, unsigned depth)
{
    vec_each (part, &o->spans)
        if (!is_covered(f, o, part, depth))
            return false;
    return true;
}

static span fresh_span(term start)
{
    return (span){.start = start, .kind = SPAN_UNKNOWN, .flags = TERM_FOREIGN};
}

/* An array is forgotten as a whole. A struct keeps its numbers, which often bound something, for as
 * long as the program has a pointer to it at hand. */
static void forget_contents(forgetter *f, object_id id)
{
    state *s = f->state;
    const object *o = state_object(s, id);
    bool is_array = o->has_symbolic_start || (o->array_count > 0 && !o->type);
    if (is_array && is_like_fresh(f, o, 0)) {
        object *own = state_writable(s, id);
        own->spans.count = 1;
        own->spans.items[0] = fresh_span(own->spans.items[0].start);
        own->has_symbolic_start = false;
        return;
    }
    bool is_passed = !o->is_written && !map_get(&f->variables, state_base(s, id, TARGET_FIRST));
    bool has_forgotten = false;
    for (uint32_t i = 0; i < state_object(s, id)->spans.count; i++) {
        span part = state_object(s, id)->spans.items[i];
        if (is_passed ? !is_covered(f, state_object(s, id), &part, 0)
                      : part.kind != SPAN_VALUE || !is_sole_outside_pointer(f, part.value, 0))
            continue;
        state_writable(s, id)->spans.items[i] = fresh_span(part.start);
        has_forgotten = true;
    }
    if (has_forgotten)
        object_tidy(s->terms, state_writable(s, id));
}

bool holds_outside_memory(const state *s)
{
    each_object (o, s)
        if (is_outside_region(o))
            return true;
    return false;
}

void forget_outside(state *s)
{
    forgetter f = {.state = s};
    state_each_term(s, count_holder, &f);
    for (object_id id = 1; id < s->objects.count && !state_is_over(s); id++)
        if (is_outside_region(state_object(s, id)))
            forget_contents(&f, id);
    map_free(&f.holders);
    map_free(&f.variables);
}
