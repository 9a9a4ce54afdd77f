/* Folds trees. A node folds with the whole subtrees below it as soon as at most one of its links
 * leads elsewhere, and that link becomes the exit. Such pieces then chain like the nodes of a
 * list. So a search that has gone down a tree leaves two segments: the tree with a hole where
 * the cursor stands, and the subtree at the cursor. */
#include "smg/fold/fold.h"

#include "smg/access.h"

typedef struct folder {
    state *state;
    const fold_policy *policy;
    const linkage *links;
    edge_index index;
} folder;

/* A pointer to one of the node's links shows where a cursor stands, so the node stays. */
static bool is_cursor(const folder *f, object_id id)
{
    const state *s = f->state;
    address a;
    if (state_object(s, id)->kind != OBJECT_REGION)
        return false;
    vec_each (value, &s->values)
        if (term_address(s->terms, *value, &a) && a.object == id)
            return true;
    return false;
}

/* The child that a link leads to, if only its parent and its own children point to it. */
static object_id child_at(const folder *f, object_id parent, term link, term ends[2])
{
    const state *s = f->state;
    address a;
    if (!term_address(s->terms, link, &a) || is_static(a.object) || a.object == parent ||
        a.target != TARGET_FIRST || a.offset != state_number(s, f->links->head))
        return 0;
    const object *o = state_object(s, parent);
    const object *child = state_object(s, a.object);
    if (!may_be_node(child) || !objects_are_alike(s, o, child) ||
        has_variable(&f->index, a.object) || !object_ends(s, child, f->links, ends))
        return 0;
    term holder = state_base(s, parent, o->kind == OBJECT_REGION ? TARGET_FIRST : TARGET_LAST);
    if (f->links->back != NO_LINK &&
        ends[1] != term_add_constant(s->terms, holder, f->links->back_head))
        return 0;
    return a.object;
}

static object_id absorb(folder *f, merge m)
{
    object_id result = 0;
    m.links = f->links;
    if (merge_prepare(&m, &f->index, &f->policy->join) != COST_IMPOSSIBLE)
        result = merge_commit(&m, f->state, 1);
    merge_free(&m);
    if (result)
        edge_index_build(&f->index, f->state);
    return result;
}

/* Pointers to the node from the nodes below its exit mean the piece's last node. */
static void point_exit_to_last(folder *f, object_id id)
{
    state *s = f->state;
    address a;
    if (f->links->back == NO_LINK || !term_address(s->terms, state_object(s, id)->exit, &a) ||
        is_static(a.object) || a.object == id)
        return;
    term first = term_add_constant(s->terms, state_base(s, id, TARGET_FIRST), f->links->back_head);
    term last = term_add_constant(s->terms, state_base(s, id, TARGET_LAST), f->links->back_head);
    const object *below = state_object(s, a.object);
    if (below->linkage == f->links && below->back == first)
        state_writable(s, a.object)->back = last;
    else if (below->kind == OBJECT_REGION &&
             object_peek(s->terms, below, f->links->back, s->world->width / 8) == first)
        memory_write(s, (place){a.object, state_number(s, f->links->back)}, last);
}

/* The node is both the first and the last of the piece at first, so either name is right for it.
 * Of the two, only the first stays right for the other pointers once the piece grows. */
static bool absorb_subtrees(folder *f, object_id id)
{
    state *s = f->state;
    unsigned word = s->world->width / 8;
    const object *o = state_object(s, id);
    term exit = s->world->zero;
    object_id children[LINK_LIMIT];
    uint32_t count = 0;
    for (uint32_t i = 0; i < f->links->count; i++) {
        term ends[2];
        term link = object_peek(s->terms, o, f->links->links[i], word);
        object_id child = link ? child_at(f, id, link, ends) : 0;
        if (child && ends[0] == s->world->zero)
            children[count++] = child;
        else if (!link || (link != s->world->zero && exit != s->world->zero))
            return false;
        else if (link != s->world->zero)
            exit = link;
    }
    term back = f->links->back == NO_LINK ? 0 : object_peek(s->terms, o, f->links->back, word);
    if (!count || (f->links->back != NO_LINK && !back))
        return false;
    state *before = state_clone(s);
    for (uint32_t i = 0; i < count && id; i++) {
        id = state_object(s, children[i])
                 ? absorb(f, (merge){.nodes = {id, children[i]}, .exit = exit, .back = back})
                 : 0;
        exit = id ? state_object(s, id)->exit : 0;
        back = id ? state_object(s, id)->back : 0;
    }
    if (id) {
        point_exit_to_last(f, id);
        state_free(before);
    } else {
        state_become(s, before);
    }
    edge_index_build(&f->index, s);
    return id != 0;
}

static bool fold_from(folder *f, object_id id)
{
    const object *o = state_object(f->state, id);
    term own[2];
    term next[2];
    if (is_cursor(f, id))
        return false;
    object_id child = object_ends(f->state, o, f->links, own) ? child_at(f, id, own[0], next) : 0;
    if (child)
        return absorb(f, (merge){.nodes = {id, child},
                                 .exit = next[0],
                                 .back = own[1],
                                 .has_last = f->links->back != NO_LINK}) != 0;
    return o->kind == OBJECT_REGION && absorb_subtrees(f, id);
}

void fold_trees(state *s, const fold_policy *policy)
{
    folder f = {.state = s, .policy = policy};
    edge_index_build(&f.index, s);
    for (bool has_folded = true; has_folded;) {
        has_folded = false;
        for (object_id id = 1; id < s->objects.count; id++) {
            const object *o = state_object(s, id);
            const tree_shape *shape = may_be_node(o) ? tree_shape_of(policy->trees, o) : NULL;
            f.links = shape ? world_linkage(s->world, &shape->links) : NULL;
            has_folded |= shape && fold_from(&f, id);
        }
    }
    edge_index_free(&f.index);
}
