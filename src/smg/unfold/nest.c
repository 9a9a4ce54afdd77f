/* A nest is an abstract object together with the objects and symbols that it owns, such as a
 * list of records and their names. This file copies and removes nests as a whole. A copy as one
 * node gets fresh symbols, with the facts of the owned ones, since two nodes need not hold the
 * same numbers. */
#include "smg/segment.h"

typedef struct copying {
    state *state;
    object_id root;
    object_id *copies; /* by the original's id */
    uint32_t original_count;
    bool is_instance;
    term successor, element;
    map symbols;
    rewriter rewriter;
} copying;

static term copy_symbol(copying *c, term leaf, object_id owner)
{
    const term_node *node = term_at(c->state->terms, leaf);
    if (!c->is_instance || node->object != c->root)
        return term_symbol(c->state->terms, (uint32_t)node->value, owner, node->width,
                           node->flags & TERM_ORIGIN_FLAGS);
    uint64_t *fresh = map_slot(&c->symbols, leaf);
    if (!*fresh)
        *fresh = state_symbol(c->state, node->width, node->flags);
    return (term)*fresh;
}

static term copy_leaf(void *context, term leaf)
{
    copying *c = context;
    const term_node *node = term_at(c->state->terms, leaf);
    object_id copy = node->object < c->original_count ? c->copies[node->object] : 0;
    if (!copy)
        return leaf;
    if (node->op == TERM_SYMBOL)
        return copy_symbol(c, leaf, copy);
    /* Seen from inside, the root's first and last nodes are outside values. */
    if (node->object == c->root && node->target < TARGET_ALL)
        return leaf;
    if (node->object != c->root || !c->is_instance)
        return state_base(c->state, copy, node->target);
    if (node->target == TARGET_SUCCESSOR)
        return c->successor;
    return c->element ? c->element : state_base(c->state, copy, TARGET_FIRST);
}

static object_id copy_nest(copying *c)
{
    state *s = c->state;
    c->original_count = s->objects.count;
    c->copies = allocate_zeroed(c->original_count, sizeof *c->copies);
    for (object_id id = 1; id < c->original_count; id++)
        if (state_object(s, id) && state_is_within(s, id, c->root))
            c->copies[id] = state_add(s, object_copy(state_object(s, id)));
    object_id result = c->copies[c->root];
    object *root = state_writable(s, result);
    if (c->is_instance) {
        root->kind = OBJECT_REGION;
        root->linkage = NULL;
        root->exit = root->back = root->length = root->position = root->minimum_length = 0;
    }
    c->rewriter = (rewriter){s->terms, copy_leaf, c, TERM_HAS_BASE | TERM_HAS_LOCAL, 0, {0}};
    for (object_id id = c->original_count; id < s->objects.count; id++) {
        object *o = state_writable(s, id);
        if (id != result)
            o->owner = c->is_instance && o->owner == c->root ? root->owner : c->copies[o->owner];
        object_each_term(o, term_rewrite_place, &c->rewriter);
    }
    if (!facts_import(&s->facts, s->facts, &c->rewriter, true) && c->is_instance)
        s->is_impossible = true;
    s->world->work += 8 * (s->objects.count - c->original_count) + s->facts->ranges.count;
    free(c->copies);
    map_free(&c->symbols);
    map_free(&c->rewriter.done);
    return result;
}

object_id nest_copy(state *s, object_id root)
{
    return copy_nest(&(copying){.state = s, .root = root});
}

object_id nest_instantiate(state *s, object_id root, term successor, term position, term element)
{
    copying c = {
        .state = s, .root = root, .is_instance = true, .successor = successor, .element = element};
    if (position && state_object(s, root)->position)
        map_put(&c.symbols, state_object(s, root)->position, position);
    return copy_nest(&c);
}

void nest_remove(state *s, object_id root)
{
    VEC(object_id) members = {0};
    for (object_id id = 1; id < s->objects.count; id++)
        if (state_object(s, id) && state_is_within(s, id, root))
            vec_push(&members, id);
    vec_each (id, &members)
        state_remove(s, *id);
    vec_free(&members);
}

bool nest_owns_objects(const state *s, object_id root)
{
    each_object (o, s)
        if (o->owner == root)
            return true;
    return false;
}
