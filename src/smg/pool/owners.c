/* Why nothing in the pool leaks. Some roles own their targets, as `left` and `right` do, and the
 * others borrow them, as `parent` does. Two rules hold at each loop's head:
 *
 *     1. The owning links form no cycle.
 *     2. Each block has an owning link from a live object, or a variable leads to it.
 *
 * Then a walk from any block up its owners ends at a variable. A link cannot change while it is
 * hidden, so both rules only need checking for the objects in the graph.
 *
 * For rule 1, the order ghosts hold the owning links that were in the graph at the last head, or
 * have been opened since. A new cycle must take a link that this old order does not imply. Between
 * two such links it follows the old order, through hidden nodes perhaps, and so cannot lead upward.
 *
 * All roles own at first. One on a cycle is then taken to borrow, and one that a block has to rely
 * on is taken to own for good. Either way the search starts again. */
#include "smg/pool/owners.h"

#include "smg/garbage.h"

enum { NODE_LIMIT = 64 };

/* For each node, the set of those that it is related to. */
typedef struct node_relation {
    uint64_t of[NODE_LIMIT];
} node_relation;

typedef struct audit {
    pool *pool;
    state *state;
    object_id nodes[NODE_LIMIT];
    uint32_t count;
    node_relation old_order, kept, added;
    uint64_t owns_hidden, has_hidden_owner;
} audit;

static uint64_t bit(uint32_t node)
{
    return UINT64_C(1) << node;
}

static uint32_t node_of(audit *a, object_id id)
{
    for (uint32_t i = 0; i < a->count; i++)
        if (a->nodes[i] == id)
            return i;
    if (a->count == NODE_LIMIT) {
        a->state->abandoned = "too many blocks stay outside the pool";
        return 0;
    }
    a->nodes[a->count] = id;
    return a->count++;
}

static uint64_t image(const node_relation *r, uint64_t nodes)
{
    uint64_t all = 0;
    for (; nodes; nodes &= nodes - 1)
        all |= r->of[__builtin_ctzll(nodes)];
    return all;
}

static void close_transitively(node_relation *r, uint32_t count)
{
    for (uint32_t middle = 0; middle < count; middle++)
        for (uint32_t i = 0; i < count; i++)
            if (r->of[i] & bit(middle))
                r->of[i] |= r->of[middle];
}

static void close_reflexively(node_relation *r, uint32_t count)
{
    close_transitively(r, count);
    for (uint32_t i = 0; i < count; i++)
        r->of[i] |= bit(i);
}

static object_id lower_of(const state *s, uint32_t order_ghost)
{
    return term_at(s->terms, ghost_at(s, order_ghost).value)->object;
}

/* The old order has no cycle, and so no path is longer than the ghosts are many. */
static bool leads_down(const state *s, object_id upper, object_id lower, uint32_t steps)
{
    for (uint32_t i = 0; upper != lower && steps && i < ghost_count(s); i++)
        if (ghost_topic(s, i) == TOPIC_ORDER && ghost_object(s, i) == upper &&
            leads_down(s, lower_of(s, i), lower, steps - 1))
            return true;
    return upper == lower;
}

bool pool_was_above(const state *s, object_id upper, object_id lower)
{
    return leads_down(s, upper, lower, MIN(ghost_count(s), NODE_LIMIT));
}

static const label *expected_label(const pool *p, const state *s, uint32_t index)
{
    uint32_t topic = ghost_topic(s, index);
    return topic >= TOPIC_FIRST_LABEL ? label_at(&p->references, topic - TOPIC_FIRST_LABEL) : NULL;
}

static void read_ghosts(audit *a)
{
    const state *s = a->state;
    for (uint32_t i = 0; i < ghost_count(s); i++) {
        const label *expected = expected_label(a->pool, s, i);
        if (expected && expected->owns)
            a->has_hidden_owner |= bit(node_of(a, ghost_object(s, i)));
        if (ghost_topic(s, i) != TOPIC_ORDER)
            continue;
        uint32_t upper = node_of(a, ghost_object(s, i));
        a->old_order.of[upper] |= bit(node_of(a, lower_of(s, i)));
    }
}

static void read_references(audit *a)
{
    const state *s = a->state;
    set_list sets = {0};
    for (object_id id = 1; id < s->objects.count; id++) {
        const object *o = state_object(s, id);
        if (!o || o->storage != STORAGE_HEAP || o->kind != OBJECT_REGION)
            continue;
        sets.count = 0;
        vec_each (part, &o->spans)
            collect_references(s, part, &sets);
        vec_each (set, &sets) {
            if (may_lead_as_owner(a->pool, *set, LEAD_LINK))
                a->owns_hidden |= bit(node_of(a, id));
            if (may_lead_as_owner(a->pool, *set, LEAD_BACK))
                a->has_hidden_owner |= bit(node_of(a, id));
        }
    }
    vec_free(&sets);
}

/* Nothing owns a variable, so its links lie on no cycle. */
static bool may_lie_on_cycle(const state *s, const link *l)
{
    return l->owns && state_object(s, l->holder)->storage == STORAGE_HEAP;
}

static void read_links(audit *a, const link_list *links)
{
    vec_each (l, links) {
        if (may_lie_on_cycle(a->state, l)) {
            node_of(a, l->holder);
            node_of(a, l->target);
        }
    }
    close_reflexively(&a->old_order, a->count);
    vec_each (l, links) {
        if (!may_lie_on_cycle(a->state, l))
            continue;
        uint32_t holder = node_of(a, l->holder);
        uint64_t target = bit(node_of(a, l->target));
        (a->old_order.of[holder] & target ? &a->kept : &a->added)->of[holder] |= target;
    }
    close_reflexively(&a->kept, a->count);
}

/* Where a path from the node may end if it takes no added link. */
static uint64_t follow_old_order(const audit *a, uint32_t node)
{
    uint64_t ways_in = a->kept.of[node] & a->owns_hidden, ways_out = 0;
    for (uint32_t i = 0; i < a->count; i++)
        if (a->has_hidden_owner & bit(i) && ways_in & ~a->old_order.of[i])
            ways_out |= bit(i);
    return a->kept.of[node] | image(&a->kept, ways_out);
}

void pool_learn_to_borrow(pool *p, uint64_t role)
{
    if (map_get(&p->ownership->owning, role))
        return;
    map_put(&p->ownership->borrowing, role, 1);
    p->has_learnt = true;
}

/* `reaches` says where any owning links lead. A link back is mostly declared after the one forward.
 * If no link of the cycle may borrow, it may be a ring with a head. */
static void learn_from_cycle(audit *a, const link_list *links, const node_relation *reaches)
{
    const link *best = NULL;
    vec_each (l, links) {
        if (!may_lie_on_cycle(a->state, l) || map_get(&a->pool->ownership->owning, l->role))
            continue;
        uint32_t holder = node_of(a, l->holder);
        if (reaches->of[node_of(a, l->target)] & bit(holder) && (!best || l->offset > best->offset))
            best = l;
    }
    ownership *known = a->pool->ownership;
    if (best) {
        pool_learn_to_borrow(a->pool, best->role);
    } else if (!known->has_heads) {
        map_clear(&known->borrowing);
        map_clear(&known->owning);
        known->has_heads = true;
        a->pool->has_learnt = true;
    }
    a->state->abandoned = "the links that own their targets may form a cycle";
}

static void look_for_cycle(audit *a, const link_list *links)
{
    node_relation old_paths = {0}, rounds = {0};
    for (uint32_t i = 0; i < a->count; i++) {
        old_paths.of[i] = follow_old_order(a, i);
        rounds.of[i] = image(&a->added, old_paths.of[i]);
    }
    close_transitively(&rounds, a->count);
    bool has_cycle = false;
    node_relation reaches = {0};
    for (uint32_t i = 0; i < a->count; i++) {
        has_cycle |= (rounds.of[i] & bit(i)) != 0;
        reaches.of[i] = image(&old_paths, rounds.of[i] | bit(i));
    }
    if (has_cycle)
        learn_from_cycle(a, links, &reaches);
}

static bool holds_bond(const pool *p, const state *s, const object *o)
{
    set_list sets = {0};
    vec_each (part, &o->spans)
        collect_references(s, part, &sets);
    bool holds = false;
    vec_each (set, &sets) {
        lead_set leads = leads_at(&p->references, *set);
        vec_each (l, &leads)
            holds |= l->kind >= LEAD_LINK && label_at(&p->references, l->which)->back != NO_LINK;
    }
    vec_free(&sets);
    return holds;
}

static void forget_order(pool *p, state *s)
{
    for (uint32_t i = ghost_count(s); i-- > 0;)
        if (ghost_topic(s, i) <= TOPIC_ORDER)
            ghost_remove(s, i);
    each_object (o, s)
        if (o->kind == OBJECT_REGION && holds_bond(p, s, o))
            pool_pin(p, s, o_id);
}

void pool_check_cycles(pool *p, state *s)
{
    audit a = {.pool = p, .state = s};
    link_list links = list_links(p, s);
    read_ghosts(&a);
    read_references(&a);
    read_links(&a, &links);
    if (!state_is_over(s))
        look_for_cycle(&a, &links);
    vec_free(&links);
    forget_order(p, s);
    s->world->work += 2 * (uint64_t)a.count;
}

static bool has_owner(const pool *p, const state *s, const link_list *links, object_id id)
{
    vec_each (l, links)
        if (l->target == id && l->owns)
            return true;
    for (uint32_t i = 0; i < ghost_count(s); i++)
        if (ghost_object(s, i) == id && expected_label(p, s, i) && expected_label(p, s, i)->owns)
            return true;
    vec_each (part, &state_object(s, id)->spans)
        if (is_reference(s->terms, part->value) &&
            leads_only_to_owner(p, reference_set(s->terms, part->value)))
            return true;
    return false;
}

static void try_as_owner(pool *p, uint64_t role)
{
    if (p->has_learnt || !map_get(&p->ownership->borrowing, role))
        return;
    map_put(&p->ownership->owning, role, 1);
    map_clear(&p->ownership->borrowing);
    p->has_learnt = true;
}

static void learn_from_orphan(pool *p, state *s, const link_list *links, object_id id)
{
    vec_each (l, links)
        if (l->target == id && l->may_own)
            try_as_owner(p, l->role);
    for (uint32_t i = 0; i < ghost_count(s); i++)
        if (ghost_object(s, i) == id && expected_label(p, s, i))
            try_as_owner(p, expected_label(p, s, i)->role);
    vec_each (part, &state_object(s, id)->spans) {
        if (!is_reference(s->terms, part->value))
            continue;
        lead_set leads = leads_at(&p->references, reference_set(s->terms, part->value));
        vec_each (l, &leads) {
            const label *bond = l->kind >= LEAD_LINK ? label_at(&p->references, l->which) : NULL;
            if (bond && bond->back != NO_LINK)
                try_as_owner(p, l->kind == LEAD_BACK ? bond->role : bond->back_role);
        }
    }
    s->abandoned = "a block may have no owner";
}

void pool_check_owners(pool *p, state *s, const link_list *links, const uint8_t *stays)
{
    if (!p->proves_no_leak)
        return;
    uint8_t *is_reached = allocate_zeroed(s->objects.count, 1);
    for (object_id id = 1; stays && id < s->objects.count; id++)
        is_reached[id] = stays[id] ? 0 : UINT8_MAX;
    for (uint32_t i = s->frames.items->first_value; i < s->values.count; i++)
        mark_reachable(s, s->values.items[i], is_reached);
    for (uint32_t i = 0; i < ghost_count(s); i++)
        if (ghost_topic(s, i) == TOPIC_FRAME)
            mark_reachable(s, ghost_at(s, i).base, is_reached);
    vec_each (local, &s->locals)
        mark_reachable(s, *local, is_reached);
    mark_from_globals(s, is_reached);
    for (object_id id = 1; id < s->objects.count && !state_is_over(s); id++) {
        const object *o = state_object(s, id);
        if (o && object_is_live_block(o) && o->kind == OBJECT_REGION &&
            !(o->flags & (OBJECT_KEPT | OBJECT_NEVER_LEAKS)) &&
            (!is_reached[id] || (stays && !stays[id])) && !has_owner(p, s, links, id))
            learn_from_orphan(p, s, links, id);
    }
    free(is_reached);
}

void ownership_free(ownership *known)
{
    map_free(&known->borrowing);
    map_free(&known->owning);
    map_free(&known->read);
}
