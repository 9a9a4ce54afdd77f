/* Opens a reference, which is materialisation for the pool. Each lead gives some forks. A link may
 * end at any object that expects its label, be that in the graph or new from a form, and then that
 * object expects one fewer. Half a bond may end at any object that may hold the other half. */
#include "smg/pool/forms.h"
#include "smg/pool/owners.h"

typedef struct opening {
    pool *pool;
    const state *state;
    const call_path *phase;
    object_id holder;
    uint32_t span;
    lead lead;
    const label *label;
} opening;

/* Takes over the clone. */
static void conclude(const opening *o, state *s, term value)
{
    state_writable(s, o->holder)->spans.items[o->span].value = value;
    s->lineage = ++s->world->lineages;
    if (s->is_impossible)
        state_free(s);
    else
        vec_push(&s->world->forks, s);
}

static term address_in(const state *s, object_id id, int64_t offset)
{
    return term_add_constant(s->terms, state_base(s, id, TARGET_FIRST), offset);
}

static term any_cell(const label *l, state *s, object_id id)
{
    int64_t largest = (int64_t)(bit_mask(s->world->width - 1) / (uint64_t)l->stride);
    term index = lead_number(s, &(lead){LEAD_NUMBER, 0, 0, largest}, s->world->width);
    term offset = term_add_scaled(s->terms, state_number(s, l->head), index, (uint64_t)l->stride);
    term end = l->end == INT64_MAX ? state_object(s, id)->size : state_number(s, l->end);
    state_assume(s, term_less_equal(s->terms, state_number(s, l->head), offset, true));
    state_assume(
        s, term_less_equal(s->terms, offset, term_add_constant(s->terms, end, -l->room), true));
    return term_add(s->terms, state_base(s, id, TARGET_FIRST), offset);
}

/* Takes over the clone, in which the link has found this object. */
static void arrive(const opening *o, state *s, object_id id)
{
    const label *l = o->label;
    bool is_back = o->lead.kind == LEAD_BACK;
    if (l->owns && state_object(s, o->holder)->storage == STORAGE_HEAP)
        pool_note_order(o->pool, s, is_back ? id : o->holder, is_back ? o->holder : id);
    conclude(o, s,
             l->stride ? any_cell(l, s, id) : address_in(s, id, is_back ? l->back_head : l->head));
}

/* Whether a link to this object of the graph would have closed a cycle of owners. */
static bool is_ruled_out(const opening *o, object_id id)
{
    bool is_back = o->lead.kind == LEAD_BACK;
    if (o->label->owns)
        return pool_was_above(o->state, is_back ? o->holder : id, is_back ? id : o->holder);
    return id == o->holder && (o->label->is_counted || o->label->back != NO_LINK);
}

/* Takes over the clone. It was the last link that the object expects, or it was not. */
static void meet_expectation(const opening *o, state *s, uint32_t index)
{
    ghost g = ghost_at(s, index);
    object_id id = ghost_object(s, index);
    if (o->label->is_counted) {
        term is_last = term_less_equal(s->terms, g.value, state_number(s, 1), true);
        answer known = state_decide(s, is_last);
        if (known != ANSWER_YES) {
            state *more = known == ANSWER_NO ? s : state_clone(s);
            state_assume(more, term_not(s->terms, is_last));
            ghost_set(more, index,
                      (ghost){g.base, g.topic, term_add_constant(s->terms, g.value, -1)});
            arrive(o, more, id);
        }
        if (known == ANSWER_NO)
            return;
        state_assume(s, term_equals_constant(s->terms, g.value, 1));
        ghost_remove(s, index);
    }
    arrive(o, s, id);
}

static bool form_expects(const form *f, uint32_t label)
{
    vec_each (e, &f->expected)
        if (e->label == label)
            return true;
    return false;
}

static void open_link(const opening *o)
{
    pool *p = o->pool;
    term topic = pool_topic(p, TOPIC_FIRST_LABEL + o->lead.which);
    for (uint32_t i = 0; i < ghost_count(o->state); i++)
        if (ghost_at(o->state, i).topic == topic && !is_ruled_out(o, ghost_object(o->state, i)))
            meet_expectation(o, state_clone(o->state), i);
    vec_each (f, &p->forms) {
        if (!form_expects(*f, o->lead.which) || phase_is_later((*f)->phase, o->phase))
            continue;
        state *s = state_clone(o->state);
        object_id id = form_instantiate(p, s, *f);
        meet_expectation(o, s, ghost_find(s, id, topic));
    }
    const call_path *dangles_since = map_get_pointer(&p->dangling, o->lead.which);
    if (dangles_since && !phase_is_later(dangles_since, o->phase)) {
        state *s = state_clone(o->state);
        conclude(o, s, state_symbol(s, s->world->width, 0));
    }
}

static lead other_half(const opening *o)
{
    return (lead){.kind = o->lead.kind == LEAD_BACK ? LEAD_LINK : LEAD_BACK,
                  .which = o->lead.which};
}

/* The span of the object that may hold the bond's other half, or UINT32_MAX. */
static uint32_t find_other_half(const opening *o, const state *s, object_id id)
{
    const object *node = state_object(s, id);
    for (uint32_t i = 0; node && i < node->spans.count; i++) {
        term value = node->spans.items[i].value;
        if (is_reference(s->terms, value) &&
            leads_include(&o->pool->references, reference_set(s->terms, value), other_half(o)))
            return i;
    }
    return UINT32_MAX;
}

/* Takes over the clone. */
static void complete_bond(const opening *o, state *s, object_id id)
{
    uint32_t index = find_other_half(o, s, id);
    const object *node = state_object(s, id);
    const label *l = o->label;
    bool is_back = o->lead.kind == LEAD_BACK;
    if (node->kind != OBJECT_REGION ||
        node->spans.items[index].start != state_number(s, is_back ? l->offset : l->back))
        s->abandoned = "a node with a link back has become an array";
    state_writable(s, id)->spans.items[index].value =
        address_in(s, o->holder, is_back ? l->head : l->back_head);
    arrive(o, s, id);
}

static bool form_holds(const pool *p, const form *f, lead wanted)
{
    vec_each (cell, &f->cells)
        if (leads_include(&p->references, cell->leads, wanted))
            return true;
    return false;
}

static void open_bond(const opening *o)
{
    for (object_id id = 1; id < o->state->objects.count; id++)
        if (find_other_half(o, o->state, id) != UINT32_MAX && !is_ruled_out(o, id))
            complete_bond(o, state_clone(o->state), id);
    vec_each (f, &o->pool->forms) {
        if (!form_holds(o->pool, *f, other_half(o)) || phase_is_later((*f)->phase, o->phase))
            continue;
        state *s = state_clone(o->state);
        complete_bond(o, s, form_instantiate(o->pool, s, *f));
    }
}

static void open_value(const opening *o)
{
    state *s = state_clone(o->state);
    conclude(o, s,
             o->lead.kind == LEAD_NUMBER   ? lead_number(s, &o->lead, s->world->width)
             : o->lead.kind == LEAD_STATIC ? o->lead.which
                                           : address_in(s, o->holder, o->lead.low));
}

void pool_open(pool *p, state *s, object_id id, uint32_t span_index)
{
    term reference = state_object(s, id)->spans.items[span_index].value;
    lead_set leads = leads_at(&p->references, reference_set(s->terms, reference));
    opening o = {.pool = p, .state = s, .phase = phase_of(s), .holder = id, .span = span_index};
    vec_each (l, &leads) {
        o.lead = *l;
        o.label = l->kind >= LEAD_LINK ? label_at(&p->references, l->which) : NULL;
        if (!o.label)
            open_value(&o);
        else if (o.label->back == NO_LINK)
            open_link(&o);
        else
            open_bond(&o);
    }
    s->world->work += 4 + p->forms.count / 4;
    s->is_impossible = true;
}
