/* A merge has two steps, so that the caller can weigh its cost before the state changes. It is
 * impossible if a pointer from elsewhere would be left pointing into the middle of the result. */
#include "smg/fold/merge.h"

/* A wider range says nothing that tells one node from another. */
enum { TELLING_RANGE = 1 << 24 };

static bool is_consumed(const joiner *j, object_id id)
{
    return id && !is_static(id) && (j->images[0][id] || j->images[1][id]);
}

/* Whether a pointer that stays has a meaning after the merge. */
static bool may_stay(const merge *m, object_id id, target to)
{
    if (id == m->nodes[0])
        return m->links && to == TARGET_FIRST;
    if (id == m->nodes[1])
        return m->has_last &&
               (to == TARGET_LAST || state_object(m->joiner.sides[0], id)->kind == OBJECT_REGION);
    return !is_consumed(&m->joiner, id);
}

static bool pointers_may_stay(const merge *m, const edge_index *index)
{
    const joiner *j = &m->joiner;
    vec_each (p, &j->pairs) {
        for (int side = 0; side < 2; side++) {
            if (!p->sides[side])
                continue;
            /* Elements are pointed to by their spans, which the caller replaces. */
            unsigned excused = !m->links && p == j->pairs.items;
            each_edge (e, index, p->sides[side])
                if (!is_consumed(j, e->holder) && !may_stay(m, p->sides[side], e->target) &&
                    !excused--)
                    return false;
        }
    }
    term_list bases = {0};
    vec_each (value, &j->shared)
        term_collect(j->terms, *value, TERM_HAS_BASE, NULL, &bases);
    vec_each (s, &j->dimensions)
        for (int side = 0; side < 2; side++)
            if (s->sides[side] && (!s->sides[1 - side] || s->sides[0] == s->sides[1]))
                term_collect(j->terms, s->sides[side], TERM_HAS_BASE, NULL, &bases);
    bool may = true;
    vec_each (base, &bases)
        may =
            may && may_stay(m, term_at(j->terms, *base)->object, term_at(j->terms, *base)->target);
    vec_free(&bases);
    /* What the nodes own must go with them. */
    for (object_id id = 1; id < j->first_id && may; id++) {
        const object *o = state_object(j->sides[0], id);
        may = !o || !is_consumed(j, o->owner) || is_consumed(j, id);
    }
    return may;
}

static bool is_in_register(const state *s, term t)
{
    vec_each (value, &s->values)
        if (*value == t)
            return true;
    return false;
}

static unsigned cost_of(const joiner *j)
{
    bool widens[2];
    for (int side = 0; side < 2; side++)
        widens[side] = j->widens_graph[side] || j->widens_data[side];
    /* A node with a list of its own kind is more likely the common head of two lists. */
    vec_each (p, &j->pairs)
        if (p->is_inserted && p->result->exit == j->sides[0]->world->zero && p->result->type &&
            p->result->type == j->pairs.items->result->type)
            return COST_DIFFERENT;
    const facts *f = j->sides[0]->facts;
    vec_each (s, &j->dimensions) {
        if (!s->sides[0] || !s->sides[1] || s->sides[0] == s->sides[1])
            continue;
        /* A node that holds what a variable holds may be the one that a search ends at. */
        if (is_in_register(j->sides[0], s->sides[0]) || is_in_register(j->sides[0], s->sides[1]))
            return COST_DIFFERENT;
        range ranges[2];
        for (int side = 0; side < 2; side++) {
            linear value = facts_value(f, s->sides[side], true);
            ranges[side] = facts_interval(f, &value);
            if (ranges[side].high - ranges[side].low > TELLING_RANGE)
                ranges[side] = RANGE_ALL;
        }
        for (int side = 0; side < 2; side++)
            widens[side] |= !range_within(ranges[1 - side], ranges[side]);
    }
    return widens[0] + widens[1];
}

/* Folding a long list takes time quadratic in its length, all within one step of the search. */
static bool is_too_late(const state *s)
{
    enum { MANY_OBJECTS = 500 };
    double deadline = s->world->solver.limits.deadline;
    return s->objects.count > MANY_OBJECTS && deadline > 0 && clock_seconds() > deadline;
}

unsigned merge_prepare(merge *m, const edge_index *index, const join_policy *policy)
{
    join_policy own = *policy;
    own.reach = MAX(own.reach, JOIN_OPTIONAL);
    own.widening = 0;
    joiner *j = &m->joiner;
    joiner_init(j, index->state, index->state, &own);
    vec_push(&j->shared, m->exit);
    vec_push(&j->shared, m->back);
    if (is_too_late(index->state) || !pair_nodes(j, m->nodes, m->links) || !joiner_run(j) ||
        !pointers_may_stay(m, index))
        return COST_IMPOSSIBLE;
    return cost_of(j);
}

typedef struct redirection {
    const merge *merge;
    term first, last;
} redirection;

static term redirect(void *context, term leaf)
{
    const redirection *r = context;
    object_id id = term_at(r->merge->joiner.terms, leaf)->object;
    return id == r->merge->nodes[0] ? r->first : id == r->merge->nodes[1] ? r->last : leaf;
}

static void add_lengths(const merge *m, state *s, object *result, uint32_t length_limit)
{
    result->length = m->joiner.policy.tracks_lengths ? s->world->zero : 0;
    for (int side = 0; side < 2; side++) {
        const object *o = state_object(s, m->nodes[side]);
        term length = o->linkage ? o->length : state_number(s, 1);
        result->minimum_length += o->linkage ? o->minimum_length : 1;
        result->length = result->length && length ? term_add(s->terms, result->length, length) : 0;
    }
    result->minimum_length = MIN(result->minimum_length, length_limit);
}

object_id merge_commit(merge *m, state *s, uint32_t length_limit)
{
    joiner *j = &m->joiner;
    joiner_finish(j, &s->facts);
    object *result = j->pairs.items->result;
    result->exit = m->exit;
    result->back = m->back;
    if (m->links)
        add_lengths(m, s, result, length_limit);
    vec_each (p, &j->pairs) {
        state_add(s, p->result);
        p->result = NULL;
        for (int side = 0; side < 2; side++)
            if (p->sides[side])
                state_remove(s, p->sides[side]);
    }
    redirection ends = {m, state_base(s, j->first_id, TARGET_FIRST),
                        state_base(s, j->first_id, m->links ? TARGET_LAST : TARGET_FIRST)};
    rewriter r = {
        s->terms, redirect, &ends, TERM_HAS_BASE, object_bit(m->nodes[0]) | object_bit(m->nodes[1]),
        {0}};
    state_rewrite(s, &r);
    map_free(&r.done);
    return j->first_id;
}

void merge_free(merge *m)
{
    joiner_free(&m->joiner);
}
