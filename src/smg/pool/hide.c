/* Folds a state into the pool. The blocks that variables point to stay in the graph, and so do
 * those that a header such as `struct list {first, last}` points to. Each link to or from another
 * block is hidden, and then those blocks go. Links in the cells of arrays are hidden too, so that
 * the cells look alike. */
#include "smg/pool/forms.h"
#include "smg/pool/frames.h"
#include "smg/pool/owners.h"

typedef struct hider {
    pool *pool;
    state *state;
    const call_path *phase;
    link_list links;
    uint8_t *stays, *is_held; /* by id; the latter if a register points to the object */
} hider;

static bool stays(const hider *h, object_id id)
{
    return is_static(id) || h->stays[id];
}

static bool is_dead(const state *s, object_id id)
{
    return state_object(s, id)->flags & OBJECT_DEAD;
}

/* The links that a freed node expects will never find it. */
static void note_dangling(hider *h)
{
    state *s = h->state;
    for (uint32_t i = ghost_count(s); i-- > 0;) {
        if (!is_dead(s, ghost_object(s, i)))
            continue;
        if (ghost_topic(s, i) >= TOPIC_FIRST_LABEL) {
            uint32_t index = ghost_topic(s, i) - TOPIC_FIRST_LABEL;
            const call_path *known = map_get_pointer(&h->pool->dangling, index);
            /* The label's own phase is no later than any other in which this can happen. */
            const call_path *since =
                known ? label_at(&h->pool->references, index)->phase : h->phase;
            if (!known ||
                (known != h->phase && known != since && !phase_is_later(h->phase, known))) {
                map_put_pointer(&h->pool->dangling, index, since);
                h->pool->has_grown = true;
            }
        }
        ghost_remove(s, i);
    }
}

/* A variable that is like the node it points to is taken for a sentinel. */
static bool only_borrows(const hider *h, const link *l)
{
    const object *holder = state_object(h->state, l->holder);
    if (holder->storage == STORAGE_HEAP)
        return map_get(&h->pool->ownership->borrowing, l->role);
    return holder->type && holder->type == state_object(h->state, l->target)->type &&
           state_object(h->state, l->target)->storage == STORAGE_HEAP;
}

/* A link that owns nothing and that nobody reads would only tell states apart. */
static void forget_unread(hider *h)
{
    pool *p = h->pool;
    for (uint32_t i = h->links.count; i-- > 0;) {
        const link *l = &h->links.items[i];
        if (l->is_in_array || map_get(&p->ownership->read, l->role) || !only_borrows(h, l))
            continue;
        map_put(&p->forgotten, l->role, 1);
        term any = state_symbol(h->state, h->state->world->width, 0);
        state_writable(h->state, l->holder)->spans.items[l->span].value = any;
        vec_remove(&h->links, i, 1);
    }
}

static void mark_held(hider *h)
{
    const state *s = h->state;
    term_list bases = {0};
    for (uint32_t i = s->frames.items->first_value; i < s->values.count; i++)
        term_collect(s->terms, s->values.items[i], TERM_HAS_BASE, NULL, &bases);
    vec_each (base, &bases) {
        object_id id = term_at(s->terms, *base)->object;
        if (!is_static(id))
            h->is_held[id] = h->stays[id] = true;
    }
    vec_free(&bases);
}

static bool keeps_target(const hider *h, const link *l)
{
    const object *holder = state_object(h->state, l->holder);
    const object *target = state_object(h->state, l->target);
    if (!term_is_constant(h->state->terms, l->head))
        return true;
    if (l->is_in_array)
        return holder->storage == STORAGE_ON_DEMAND || holder->flags;
    return holder->storage != STORAGE_HEAP || holder->flags || is_head(h->pool, holder) ||
           (stays(h, l->holder) && is_unique(holder) && kind_of(holder) != kind_of(target));
}

static void choose_what_stays(hider *h)
{
    const state *s = h->state;
    for (object_id id = 1; id < s->objects.count; id++) {
        const object *o = state_object(s, id);
        h->stays[id] =
            o && (!fits_form(s, o) || is_head(h->pool, o) || (o->array_count && is_unique(o)));
    }
    mark_held(h);
    for (uint32_t i = 0; i < ghost_count(s); i++)
        if (ghost_topic(s, i) - TOPIC_FIRST_MEASURE < MEASURE_LIMIT ||
            ghost_topic(s, i) == TOPIC_FRAME)
            h->stays[ghost_object(s, i)] = true;
    for (uint32_t i = 0; i < ghost_count(s); i++)
        if (ghost_topic(s, i) >= TOPIC_FIRST_LABEL && !is_static(ghost_object(s, i)) &&
            !label_at(&h->pool->references, ghost_topic(s, i) - TOPIC_FIRST_LABEL)->is_counted)
            h->stays[ghost_object(s, i)] = true;
    for (bool has_changed = true; has_changed;) {
        has_changed = false;
        vec_each (l, &h->links)
            if (!stays(h, l->target) && keeps_target(h, l)) {
                h->stays[l->target] = true;
                has_changed = true;
            }
    }
}

static void replace_link(hider *h, const link *l, lead by)
{
    reference_table *table = &h->pool->references;
    state_writable(h->state, l->holder)->spans.items[l->span].value =
        reference_term(table, leads_of_one(table, by));
    h->pool->hidden_links++;
}

static bool is_hidden(const hider *h, const link *l)
{
    return is_reference(h->state->terms,
                        state_object(h->state, l->holder)->spans.items[l->span].value);
}

/* Fills in the label of a link to any cell of an array, if it surely leads to a whole one. */
static bool points_to_cell(const hider *h, const link *l, label *result)
{
    const state *s = h->state;
    const object *target = state_object(s, l->target);
    const array_zone *zone = stays(h, l->target) ? zone_around(s, target, l->head) : NULL;
    uint64_t phase = 0;
    if (!zone || (term_is_constant(s->terms, l->head) && zone->stride == 1 && !l->is_in_array) ||
        (target->storage == STORAGE_HEAP && !is_unique(target) &&
         term_is_constant(s->terms, l->head)) ||
        !state_remainder(s, term_add_constant(s->terms, l->head, -zone->start), zone->stride,
                         &phase))
        return false;
    int64_t head = zone->start + (int64_t)phase, room = zone->stride - (int64_t)phase;
    term end = zone->end == INT64_MAX ? target->size : state_number(s, zone->end);
    if (!state_knows_at_most(s, state_number(s, head), l->head) ||
        !state_knows_at_most(s, l->head, term_add_constant(s->terms, end, -room)))
        return false;
    *result = (label){.head = head, .stride = zone->stride, .room = room, .end = zone->end};
    return true;
}

/* The link that a recursion has just gone down is told from those that it has yet to take. */
static label label_of(const hider *h, const link *l)
{
    const object *target = state_object(h->state, l->target);
    bool is_taken = !is_static(l->target) && h->is_held[l->target] && spilled_caller(h->state);
    return (label){.role = l->role,
                   .target_kind =
                       hash_mix(kind_of(target), tags_of(h->pool, h->state, target)) + is_taken,
                   .phase = h->phase,
                   .head = term_signed(h->state->terms, l->head),
                   .back = NO_LINK,
                   .owns = l->owns,
                   .is_counted = true};
}

static void expect(hider *h, const link *l, const label *wanted)
{
    state *s = h->state;
    uint32_t index = label_index(&h->pool->references, wanted);
    term topic = pool_topic(h->pool, TOPIC_FIRST_LABEL + index);
    uint32_t at = ghost_find(s, l->target, topic);
    if (at == ghost_count(s))
        ghost_add(s, (ghost){state_base(s, l->target, TARGET_FIRST), topic, s->world->zero});
    ghost g = ghost_at(s, at);
    g.value = term_add_constant(s->terms, g.value, wanted->is_counted);
    ghost_set(s, at, g);
    replace_link(h, l, (lead){.kind = LEAD_LINK, .which = index});
}

static bool may_bond(const hider *h, const link *l)
{
    return !l->is_in_array && l->may_own && !is_hidden(h, l) &&
           state_object(h->state, l->holder)->storage == STORAGE_HEAP;
}

static void hide_bond(hider *h, const link *l, const link *back)
{
    label bond = label_of(h, l);
    bond.back_role = back->role;
    bond.offset = l->offset;
    bond.back = back->offset;
    bond.back_head = term_signed(h->state->terms, back->head);
    bond.is_counted = false;
    uint32_t index = label_index(&h->pool->references, &bond);
    replace_link(h, l, (lead){.kind = LEAD_LINK, .which = index});
    replace_link(h, back, (lead){.kind = LEAD_BACK, .which = index});
    if (stays(h, l->holder) || stays(h, l->target))
        pool_pin(h->pool, h->state, stays(h, l->holder) ? l->holder : l->target);
}

static bool hide_as_bond(hider *h, const link *l)
{
    /* In a ring of two, `next` leads back too, but its partner is `prev`. */
    const link *partner = NULL;
    vec_each (other, &h->links)
        if (other->holder == l->target && other->target == l->holder && may_bond(h, other) &&
            (!partner || partner->role == l->role))
            partner = other;
    if (!partner)
        return false;
    bool is_back = partner->owns || (!l->owns && partner->offset < l->offset);
    hide_bond(h, is_back ? partner : l, is_back ? l : partner);
    return true;
}

static bool stays_in_graph(const hider *h, const link *l)
{
    const object *holder = state_object(h->state, l->holder);
    if (!stays(h, l->holder) || !stays(h, l->target))
        return false;
    return !l->is_in_array || holder->flags || holder->storage == STORAGE_ON_DEMAND;
}

/* A cell from which a variable has just been read keeps saying so. */
static bool is_at_cursor(const hider *h, const link *l)
{
    return l->is_in_array && l->owns && stays(h, l->holder) && h->is_held[l->target];
}

static void hide_link(hider *h, const link *l)
{
    state *s = h->state;
    const object *target = state_object(s, l->target);
    bool is_fixed = term_is_constant(s->terms, l->head);
    label cell;
    if (is_hidden(h, l) || stays_in_graph(h, l))
        return;
    if (is_dead(s, l->target)) {
        replace_link(h, l, (lead){LEAD_NUMBER, 0, INT64_MIN, INT64_MAX});
    } else if (points_to_cell(h, l, &cell)) {
        cell.target_kind = is_static(l->target) ? l->target : target->allocated->id;
        cell.phase = h->phase;
        cell.back = NO_LINK;
        expect(h, l, &cell);
    } else if (!is_fixed) {
        s->abandoned = "a pointer into a block leads to no known place";
    } else if (is_static(l->target) || is_at_cursor(h, l)) {
        return;
    } else if (l->holder == l->target && !stays(h, l->holder)) {
        replace_link(
            h, l,
            (lead){LEAD_SELF, 0, term_signed(s->terms, l->head), term_signed(s->terms, l->head)});
    } else if (!may_bond(h, l) || !hide_as_bond(h, l)) {
        label plain = label_of(h, l);
        if (target->storage != STORAGE_HEAP || is_head(h->pool, target) || l->holder == l->target)
            plain = (label){.target_kind = target->allocated->id,
                            .phase = h->phase,
                            .head = plain.head,
                            .back = NO_LINK};
        expect(h, l, &plain);
    }
}

/* Several bonds may have pinned one block. */
static void drop_spare_pins(hider *h)
{
    state *s = h->state;
    term pin = pool_topic(h->pool, TOPIC_PIN);
    for (uint32_t i = ghost_count(s); i-- > 0;)
        if (ghost_at(s, i).topic == pin && ghost_find(s, ghost_object(s, i), pin) != i)
            ghost_remove(s, i);
}

void pool_hide(pool *p, state *s)
{
    hider h = {.pool = p, .state = s, .phase = phase_of(s)};
    h.stays = allocate_zeroed(s->objects.count, 2);
    h.is_held = h.stays + s->objects.count;
    note_dangling(&h);
    h.links = list_links(p, s);
    forget_unread(&h);
    choose_what_stays(&h);
    vec_each (l, &h.links) {
        label cell;
        /* No label for a cell owns, and the check of owners must know. */
        if (l->may_own && !stays_in_graph(&h, l) && points_to_cell(&h, l, &cell))
            l->owns = l->may_own = false;
    }
    pool_check_owners(p, s, &h.links, h.stays);
    vec_each (l, &h.links)
        if (!state_is_over(s))
            hide_link(&h, l);
    vec_each (l, &h.links)
        if (l->owns && !is_hidden(&h, l) && state_object(s, l->holder)->storage == STORAGE_HEAP)
            pool_note_order(p, s, l->holder, l->target);
    for (object_id id = 1; id < s->objects.count && !state_is_over(s); id++)
        if (state_object(s, id) && !h.stays[id])
            form_absorb(p, s, id);
    drop_spare_pins(&h);
    vec_free(&h.links);
    free(h.stays);
}
