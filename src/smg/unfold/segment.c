/* Splits off the case that a segment is empty, and takes a node from one of its ends. An empty
 * segment goes, and each pointer to it becomes the pointer that left it. A node that is taken
 * from a tree gets a whole tree under each link but the one that leads on to the exit. */
#include "smg/segment.h"

enum { LEAST_LENGTH_LIMIT = 2 };

bool segment_may_be_empty(const state *s, const object *segment)
{
    return !segment->minimum_length &&
           (!segment->length || !state_knows_at_most(s, state_number(s, 1), segment->length));
}

static void remove_empty(state *s, object_id id)
{
    const object *o = state_object(s, id);
    const linkage *links = o->linkage;
    term first = state_base(s, id, TARGET_FIRST);
    term last = state_base(s, id, TARGET_LAST);
    term exit = term_add_constant(s->terms, o->exit, -(int64_t)links->head);
    term back = o->back ? term_add_constant(s->terms, o->back, -(int64_t)links->back_head) : 0;
    /* A cycle has a node. */
    if (term_replace(s->terms, exit, first, s->world->zero) != exit) {
        s->is_impossible = true;
        return;
    }
    nest_remove(s, id);
    state_replace(s, first, exit);
    if (back)
        state_replace(s, last, term_replace(s->terms, back, first, exit));
}

void segment_split_empty(state *s, object_id id)
{
    const object *o = state_object(s, id);
    if (o->minimum_length)
        return;
    if (!o->length) {
        remove_empty(state_fork(s), id);
    } else if (!state_choose(s, term_less(s->terms, s->world->zero, o->length, true))) {
        state_assume(s, term_equals_constant(s->terms, state_object(s, id)->length, 0));
        remove_empty(s, id);
        return;
    }
    state_writable(s, id)->minimum_length = 1;
}

void segments_update(state *s)
{
    for (object_id id = 1; id < s->objects.count && !s->is_impossible; id++) {
        const object *o = state_object(s, id);
        if (!o || !o->length || o->owner)
            continue;
        range length = facts_term_bounds(s->facts, o->length, true);
        if (length.high < o->minimum_length)
            s->is_impossible = true;
        else if (length.high == 0)
            remove_empty(s, id);
        else if (MIN(length.low, LEAST_LENGTH_LIMIT) > o->minimum_length)
            state_writable(s, id)->minimum_length = (uint32_t)MIN(length.low, LEAST_LENGTH_LIMIT);
    }
}

static void set_link(state *s, object_id node, int32_t offset, term value)
{
    memory_write(s, (place){node, state_number(s, offset)}, value);
}

static term address_of(const state *s, object_id id, target end, int32_t offset)
{
    return term_add_constant(s->terms, state_base(s, id, end), offset);
}

/* Gives the node a whole subtree under each link but the one that leads on. */
static void add_subtrees(state *s, object_id id, object_id node, uint32_t way)
{
    const linkage *links = state_object(s, id)->linkage;
    for (uint32_t i = 0; i < links->count; i++) {
        if (i == way)
            continue;
        object_id child = nest_copy(s, id);
        object *subtree = state_writable(s, child);
        subtree->exit = s->world->zero;
        subtree->minimum_length = 0;
        if (subtree->back)
            subtree->back = address_of(s, node, TARGET_FIRST, links->back_head);
        object *rest = state_writable(s, id);
        rest->minimum_length = 0;
        if (rest->length) {
            subtree->length = state_symbol(s, s->world->width, 0);
            state_assume(s, term_less_equal(s->terms, s->world->zero, subtree->length, true));
            state_assume(s, term_less_equal(s->terms, subtree->length, rest->length, true));
            rest->length = term_subtract(s->terms, rest->length, subtree->length);
        }
        set_link(s, node, links->links[i], address_of(s, child, TARGET_FIRST, links->head));
    }
}

/* Each node that stays has one node fewer before it. */
static void shift_positions(state *s, object_id id)
{
    term position = state_object(s, id)->position;
    if (!position)
        return;
    state_replace(s, position, term_add_constant(s->terms, position, 1));
    state_writable(s, id)->position = position;
}

static void take_node(state *s, object_id id, target end, uint32_t way)
{
    const object *o = state_object(s, id);
    const linkage *links = o->linkage;
    bool is_first = end == TARGET_FIRST;
    term shorter = o->length ? term_add_constant(s->terms, o->length, -1) : 0;
    /* The rest's own address must survive the replacement of the end's address. */
    term placeholder = term_base(s->terms, id, (target)(TARGET_SUCCESSOR + 1), 0, s->world->width);
    term successor = is_first ? placeholder : term_add_constant(s->terms, o->exit, -links->head);
    object_id node = nest_instantiate(s, id, successor, is_first ? s->world->zero : shorter, 0);
    if (!links->count)
        nest_remove(s, id);
    term old_end = term_base(s->terms, id, end, 0, s->world->width);
    state_replace(s, old_end, state_base(s, node, TARGET_FIRST));
    if (!links->count)
        return;
    if (is_first) {
        state_replace(s, placeholder, old_end);
        shift_positions(s, id);
    }
    object *rest = state_writable(s, id);
    rest->minimum_length -= rest->minimum_length > 0;
    rest->length = shorter;
    term next = is_first ? address_of(s, id, TARGET_FIRST, links->head) : rest->exit;
    term previous = is_first ? rest->back : address_of(s, id, TARGET_LAST, links->back_head);
    if (!is_first)
        rest->exit = address_of(s, node, TARGET_FIRST, links->head);
    else if (rest->back)
        rest->back = address_of(s, node, TARGET_FIRST, links->back_head);
    set_link(s, node, links->links[way], next);
    if (links->back != NO_LINK)
        set_link(s, node, links->back, previous);
    add_subtrees(s, id, node, way);
}

typedef struct search {
    terms *terms;
    term leaf;
    bool is_found;
} search;

static void look_for_leaf(void *context, object_id holder, term t)
{
    (void)holder;
    search *wanted = context;
    if (term_at(wanted->terms, t)->objects & term_at(wanted->terms, wanted->leaf)->objects)
        wanted->is_found |=
            term_replace(
                wanted->terms, t, wanted->leaf,
                term_constant(wanted->terms, 0, term_width(wanted->terms, wanted->leaf))) != t;
}

void segment_materialise(state *s, object_id id, target end)
{
    segment_split_empty(s, id);
    const object *o = state_object(s, id);
    if (!o || state_is_over(s))
        return;
    /* In a tree, any link may lead to the exit, unless the exit is like any leaf. */
    uint32_t ways = o->linkage->count;
    search last = {s->terms, state_base(s, id, TARGET_LAST), false};
    if (ways > 1 && o->exit == s->world->zero && o->back)
        state_each_term(s, look_for_leaf, &last);
    if (o->exit == s->world->zero && !last.is_found)
        ways = 1;
    for (uint32_t way = 1; way < ways; way++)
        take_node(state_fork(s), id, end, way);
    take_node(s, id, end, 0);
}
