/* Gives lazily made input back to its laziness. A block with a stand-in, together with all that
 * only it leads to, is replaced by that stand-in, which the program will expand again when it reads
 * it. That is sound by the promise of IR_PRIMITIVE_STAND_IN, and bounds what folding could not:
 * arrays and trees whose nodes are of several shapes, or have been read to different depths.
 *
 * It also forgets all that was known about the block, so it happens only where blocks pile up: in
 * array elements that no register indexes, and in what hangs off the inner nodes of a chain. */
#include "smg/choice.h"
#include "smg/fold/fold.h"

enum { DEPTH_LIMIT = 32 };

typedef struct forgetter {
    state *state;
    edge_index edges;
    VEC(object_id) gone;
    bool is_spoiled; /* one of those is, or points to a weak stand-in */
} forgetter;

static object_id base_of(const state *s, term value)
{
    const term_node *node = term_at(s->terms, value);
    return node->op == TERM_BASE ? node->object : 0;
}

/* The weak form of a stand-in, or 0 if the value is none. */
static term weakened(state *s, term value)
{
    object_id id = base_of(s, value);
    if (!is_static(id) || id >= FIRST_FUNCTION)
        return 0;
    const ir_operand *stand_in =
        &s->world->program->globals.items[id - FIRST_GLOBAL]->weak_stand_in;
    return stand_in->kind ? world_operand(s->world, stand_in) : 0;
}

static bool is_plain(const object *o)
{
    return o && o->kind == OBJECT_REGION && !o->owner;
}

/* Lists the block that the span alone points to, and what hangs off it. False if any must stay. */
static bool gather(forgetter *f, const span *pointer, unsigned depth)
{
    state *s = f->state;
    object_id id = base_of(s, pointer->value);
    if (pointer->kind != SPAN_VALUE || !id || is_static(id) || depth > DEPTH_LIMIT)
        return false;
    const object *o = state_object(s, id);
    if (!is_plain(o) || !o->stand_in || o->flags & OBJECT_KEPT ||
        f->edges.edges.items[f->edges.first[id] - 1].next)
        return false;
    vec_push(&f->gone, id);
    f->is_spoiled |= o->is_spoiled;
    vec_each (part, &o->spans) {
        if (!part->value || !term_has(s->terms, part->value, TERM_HAS_BASE) ||
            base_of(s, part->value) >= FIRST_FUNCTION)
            continue;
        term weak = weakened(s, part->value);
        f->is_spoiled |= weak == part->value;
        if (!weak && !gather(f, part, depth + 1))
            return false;
    }
    return true;
}

static bool is_indexed(const state *s, term offset)
{
    vec_each (value, &s->values) {
        if (!*value || term_has(s->terms, *value, TERM_HAS_BASE) ||
            term_width(s->terms, *value) < 32 || *value == s->world->zero)
            continue;
        term index = term_resize(s->terms, *value, s->world->width, true);
        if (state_knows_equal(s, offset, term_scale(s->terms, index, s->world->width / 8)))
            return true;
    }
    return false;
}

static bool is_inner_node(const forgetter *f, object_id id)
{
    term own = state_object(f->state, id)->stand_in;
    bool has_predecessor = false;
    each_edge (e, &f->edges, id) {
        if (!e->holder)
            return false;
        const object *holder = state_object(f->state, e->holder);
        has_predecessor |= holder && holder->stand_in == own;
    }
    return has_predecessor && own && own != f->state->world->zero;
}

static void merge_equal_cells(state *s, object_id id)
{
    object *o = state_writable(s, id);
    for (uint32_t i = o->spans.count; i-- > 0;) {
        span *part = &o->spans.items[i];
        if (!part->value || part->kind == SPAN_UNKNOWN || !weakened(s, part->value))
            continue;
        part->kind = SPAN_FILL;
        uint64_t phase = 1;
        if (i + 1 < o->spans.count && part[1].kind == SPAN_FILL && part[1].value == part->value &&
            state_remainder(s, term_subtract(s->terms, part[1].start, part->start),
                            s->world->width / 8, &phase) &&
            !phase)
            vec_remove(&o->spans, i + 1, 1);
    }
    object_tidy(s->terms, o);
}

static void forget_below(forgetter *f, object_id id, bool is_array)
{
    state *s = f->state;
    bool weakens = !is_array, has_forgotten = false;
    for (uint32_t i = 0; i < state_object(s, id)->spans.count; i++) {
        span part = state_object(s, id)->spans.items[i];
        f->gone.count = f->is_spoiled = 0;
        if (!part.value || !gather(f, &part, 0) || (is_array && is_indexed(s, part.start)))
            continue;
        term stand_in = state_object(s, f->gone.items[0])->stand_in;
        if (stand_in == s->world->zero)
            continue;
        state_writable(s, id)->spans.items[i].value = stand_in;
        vec_each (gone, &f->gone)
            state_remove(s, *gone);
        weakens |= f->is_spoiled;
        has_forgotten = true;
    }
    vec_each (part, &state_object(s, id)->spans)
        weakens |= has_forgotten && part->value && weakened(s, part->value) == part->value;
    /* All become weak together, or the two forms would alternate. */
    for (uint32_t i = 0; weakens && i < state_object(s, id)->spans.count; i++) {
        span part = state_object(s, id)->spans.items[i];
        term weak = part.value ? weakened(s, part.value) : 0;
        if (weak && weak != part.value)
            state_writable(s, id)->spans.items[i].value = weak;
    }
    if (has_forgotten && is_array)
        merge_equal_cells(s, id);
}

void fold_lazy(state *s, const fold_policy *policy)
{
    bool has_stand_ins = false;
    each_object (o, s)
        has_stand_ins |= o->stand_in != 0;
    if (!has_stand_ins)
        return;
    forgetter f = {.state = s};
    edge_index_build(&f.edges, s);
    for (object_id id = 1; id < s->objects.count; id++) {
        const object *o = state_object(s, id);
        if (!is_plain(o))
            continue;
        bool is_array = o->array_count || !term_is_constant(s->terms, o->size);
        if (is_array || (!policy->join.tracks_lengths && is_inner_node(&f, id)))
            forget_below(&f, id, is_array);
    }
    state_prune_facts(s);
    edge_index_free(&f.edges);
    vec_free(&f.gone);
}
