/* Folds singly and doubly linked lists. Any field that points to a like node may be a link, so
 * no type or name is needed. A chain folds if nothing else points into its middle and it is long
 * enough: the more its nodes' data differ, the longer it must be, since two unlike blocks are
 * often no list at all. The cheapest chains fold first. */
#include "smg/fold/fold.h"

#include "smg/access.h"

enum { LEAST_LENGTH_LIMIT = 2 };

typedef struct folder {
    state *state;
    const fold_policy *policy;
    edge_index index;
    unsigned cost;          /* the highest that this pass accepts */
    unsigned cheapest_left; /* among the merges that it refused */
} folder;

static bool is_node(const folder *f, const object *o)
{
    return may_be_node(o) && !tree_shape_of(f->policy->trees, o);
}

/* The node that a link leads to, if it is like this one. */
static object_id node_at(const folder *f, object_id from, term link, int32_t *head)
{
    const state *s = f->state;
    address a;
    if (!term_address(s->terms, link, &a) || is_static(a.object) || a.object == from ||
        a.target != TARGET_FIRST || !term_is_constant(s->terms, a.offset))
        return 0;
    const object *o = state_object(s, a.object);
    *head = (int32_t)term_signed(s->terms, a.offset);
    /* All on-demand objects have one size, so only their types tell a node from its string. */
    if (o->storage == STORAGE_ON_DEMAND && o->type != state_object(s, from)->type)
        return 0;
    return is_node(f, o) && objects_are_alike(s, state_object(s, from), o) ? a.object : 0;
}

/* Reads the links of on-demand or uninitialised nodes, so that they are values. */
static bool ends_of(folder *f, object_id id, const linkage *links, term ends[2])
{
    state *s = f->state;
    const object *o = state_object(s, id);
    if (object_ends(s, o, links, ends))
        return true;
    unsigned word = s->world->width / 8;
    int32_t last = MAX(links->links[0], links->back);
    if (o->linkage || o->has_symbolic_start ||
        !state_knows_at_most(s, state_number(s, last + (int64_t)word), o->size))
        return false;
    vec_each (part, &o->spans)
        if (part->kind == SPAN_ELEMENTS)
            return false;
    memory_read(s, (place){id, state_number(s, links->links[0])}, word);
    if (links->back != NO_LINK)
        memory_read(s, (place){id, state_number(s, links->back)}, word);
    return object_ends(s, state_object(s, id), links, ends);
}

/* Sets up the merge of a node with the next one. */
static bool find_successor(folder *f, object_id id, const linkage *links, merge *m)
{
    state *s = f->state;
    term own[2];
    term next[2];
    int32_t head = 0;
    object_id other = ends_of(f, id, links, own) ? node_at(f, id, own[0], &head) : 0;
    /* A field with one value in both nodes is data that they share. */
    if (!other || head != links->head || !ends_of(f, other, links, next) || next[0] == own[0])
        return false;
    bool is_double = links->back != NO_LINK;
    const object *first = state_object(s, id);
    term last = state_base(s, id, first->kind == OBJECT_REGION ? TARGET_FIRST : TARGET_LAST);
    if (is_double && next[1] != term_add_constant(s->terms, last, links->back_head))
        return false;
    *m = (merge){{id, other}, links, next[0], own[1], is_double, {.terms = NULL}};
    if (f->policy->spares_variables && first->kind == OBJECT_REGION && has_variable(&f->index, id))
        return false;
    /* A cursor is the first node of what follows it, so that one heap folds in one way. */
    return !has_variable(&f->index, other) ||
           (is_double && !f->policy->spares_variables && !node_at(f, other, next[0], &head));
}

/* Two blocks from different places are more often a node and its data than a list. */
static unsigned prepare(folder *f, merge *m)
{
    unsigned cost = merge_prepare(m, &f->index, &f->policy->join);
    const object *first = state_object(f->state, m->nodes[0]);
    const object *second = state_object(f->state, m->nodes[1]);
    if (!first->linkage && !second->linkage && first->storage == STORAGE_HEAP &&
        allocation_site(first) != allocation_site(second))
        return MAX(cost, COST_DIFFERENT);
    return cost;
}

static uint32_t site_nodes(const folder *f, const object *o)
{
    for (uint32_t i = 0; i < f->policy->site_count; i++)
        if (f->policy->sites[i].site == allocation_site(o))
            return f->policy->sites[i].nodes;
    return 0;
}

/* How many merges in a row to make from this node on: 0 if the chain is too short. */
static uint32_t measure_chain(folder *f, object_id start, const linkage *links)
{
    const object *o = state_object(f->state, start);
    uint32_t wanted_nodes = site_nodes(f, o);
    bool has_segment = o->kind == OBJECT_SEGMENT;
    object_id id = start;
    for (uint32_t count = 2;; count++) {
        merge m;
        if (!find_successor(f, id, links, &m) || m.nodes[1] == start)
            return 0;
        unsigned cost = prepare(f, &m);
        merge_free(&m);
        if (cost > f->cost) {
            f->cheapest_left = MIN(f->cheapest_left, cost);
            return 0;
        }
        f->cheapest_left = MIN(f->cheapest_left, f->cost + 1);
        id = m.nodes[1];
        o = state_object(f->state, id);
        has_segment |= o->kind == OBJECT_SEGMENT;
        wanted_nodes = MAX(wanted_nodes, site_nodes(f, o));
        if (count >= fewest_nodes(f->policy, f->cost) && (has_segment || count >= wanted_nodes))
            return count - 1;
        if (count > f->state->objects.count)
            return 0;
    }
}

static bool fold_chain(folder *f, object_id id, const linkage *links)
{
    uint32_t wanted_nodes = site_nodes(f, state_object(f->state, id));
    bool is_direct = fewest_nodes(f->policy, f->cost) <= 2 && !f->policy->site_count;
    uint32_t merges = is_direct ? 1 : measure_chain(f, id, links);
    uint32_t done = 0;
    for (merge m; done < merges && find_successor(f, id, links, &m); done++) {
        unsigned cost = prepare(f, &m);
        bool is_accepted = cost <= f->cost || (done && cost != COST_IMPOSSIBLE);
        wanted_nodes = MAX(wanted_nodes, site_nodes(f, state_object(f->state, m.nodes[1])));
        if (is_accepted)
            id = merge_commit(&m, f->state,
                              MAX(wanted_nodes, MAX(f->policy->thresholds[0], LEAST_LENGTH_LIMIT)));
        else
            f->cheapest_left = MIN(f->cheapest_left, cost);
        merge_free(&m);
        if (!is_accepted)
            break;
        edge_index_build(&f->index, f->state);
    }
    return done > 0;
}

/* Makes the linkage double if the second node points back. False if the back link comes first in
 * the node, since then the same list is found from its other end. */
static bool find_back_link(const folder *f, object_id id, object_id other, linkage *links)
{
    const state *s = f->state;
    vec_each (part, &state_object(s, other)->spans) {
        address a;
        if (part->kind != SPAN_VALUE || !term_is_constant(s->terms, part->start) ||
            !term_address(s->terms, part->value, &a) || a.object != id ||
            !term_is_constant(s->terms, a.offset))
            continue;
        int32_t offset = (int32_t)term_signed(s->terms, part->start);
        term own = object_peek(s->terms, state_object(s, id), offset, s->world->width / 8);
        if (offset == links->links[0] || own == part->value)
            continue;
        links->back = offset;
        links->back_head = (int32_t)term_signed(s->terms, a.offset);
        return offset > links->links[0];
    }
    return true;
}

/* Keeps only that the back links are not known. Nothing may point to the last node. */
static bool forget_back_links(folder *f, object_id id)
{
    state *s = f->state;
    linkage links = *state_object(s, id)->linkage;
    each_edge (e, &f->index, id)
        if (e->target == TARGET_LAST)
            return false;
    if (state_object(s, id)->has_symbolic_start ||
        term_has(s->terms, state_object(s, id)->back, TERM_HAS_BASE))
        return false;
    memory_fill(
        s, (place){id, state_number(s, links.back)}, state_number(s, s->world->width / 8),
        (span){.kind = SPAN_UNKNOWN,
               .flags = term_at(s->terms, state_object(s, id)->back)->flags & TERM_UNINITIALISED});
    links.back = NO_LINK;
    links.back_head = 0;
    state_writable(s, id)->linkage = world_linkage(s->world, &links);
    state_writable(s, id)->back = 0;
    return true;
}

/* Pieces of a doubly linked list whose back links no longer meet form a singly linked one. */
static bool mend_broken_chain(folder *f, object_id id)
{
    const state *s = f->state;
    const object *o = state_object(s, id);
    int32_t head = 0;
    object_id next = o->linkage && o->linkage->count == 1 ? node_at(f, id, o->exit, &head) : 0;
    const object *other = next ? state_object(s, next) : NULL;
    if (!other || !other->linkage || other->linkage->count != 1 ||
        other->linkage->links[0] != o->linkage->links[0] || has_variable(&f->index, next))
        return false;
    if (other->back)
        return forget_back_links(f, next);
    return o->back && forget_back_links(f, id);
}

static bool fold_from(folder *f, object_id id)
{
    state *s = f->state;
    const object *o = state_object(s, id);
    if (o->linkage && o->linkage->count)
        return o->linkage->count == 1 &&
               (fold_chain(f, id, o->linkage) || mend_broken_chain(f, id));
    for (uint32_t i = 0; i < state_object(s, id)->spans.count; i++) {
        span part = state_object(s, id)->spans.items[i];
        linkage links = {.back = NO_LINK, .count = 1};
        object_id other = part.kind == SPAN_VALUE && term_is_constant(s->terms, part.start)
                              ? node_at(f, id, part.value, &links.head)
                              : 0;
        if (!other)
            continue;
        links.links[0] = (int32_t)term_signed(s->terms, part.start);
        const linkage *known = state_object(s, other)->linkage;
        if (known && known->count) {
            if (known->count == 1 && known->links[0] == links.links[0] && fold_chain(f, id, known))
                return true;
        } else if (find_back_link(f, id, other, &links) &&
                   fold_chain(f, id, world_linkage(s->world, &links))) {
            return true;
        }
    }
    return false;
}

void fold_lists(state *s, const fold_policy *policy)
{
    folder f = {.state = s, .policy = policy};
    edge_index_build(&f.index, s);
    while (f.cost < COST_IMPOSSIBLE) {
        bool has_folded = false;
        f.cheapest_left = COST_IMPOSSIBLE;
        for (object_id id = 1; id < s->objects.count; id++)
            if (is_node(&f, state_object(s, id)))
                has_folded |= fold_from(&f, id);
        f.cost = has_folded ? COST_EQUAL : MAX(f.cheapest_left, f.cost + 1);
    }
    edge_index_free(&f.index);
}
