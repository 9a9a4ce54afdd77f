/* Recognises trees, and folds them. A node folds with the whole subtrees below it as soon as at
 * most one of its links leads elsewhere; that link becomes the exit. Such pieces then chain like
 * the nodes of a list. */
#include "smg/access.h"
#include "smg/fold/fold.h"

static bool has_shape(const tree_shape *shape, const object *o)
{
    return shape->size == o->size && (!shape->type || !o->type || shape->type == o->type);
}

static bool is_node(const object *o)
{
    return o && !o->owner && !(o->flags & OBJECT_DEAD) && o->kind != OBJECT_ELEMENT &&
           (o->storage == STORAGE_HEAP || o->storage == STORAGE_ON_DEMAND);
}

const tree_shape *tree_shape_of(const tree_shapes *shapes, const object *o)
{
    for (uint32_t i = 0; shapes && i < shapes->count; i++)
        if (shapes->items[i].links.count > 1 && has_shape(&shapes->items[i], o))
            return &shapes->items[i];
    return NULL;
}

static bool points_to(const state *s, const span *part, object_id id)
{
    address a;
    return part->kind == SPAN_VALUE && term_address(s->terms, part->value, &a) && a.object == id;
}

/* Whether no node points to the child but its parent, once, and those that it points to itself. */
static bool is_only_child(const edge_index *index, object_id parent, object_id child)
{
    const state *s = index->state;
    uint32_t count = 0;
    each_edge(e, index, child)
    {
        if (!e->holder || is_static(e->holder) ||
            state_object(s, e->holder)->size != state_object(s, child)->size)
            continue;
        bool is_inverse = false;
        each_edge(back, index, e->holder) is_inverse |= back->holder == child;
        count += e->holder == parent || !is_inverse;
    }
    return count == 1;
}

static bool add_link(tree_shapes *shapes, const object *o, const linkage *seen)
{
    tree_shape *shape = NULL;
    vec_each (known, shapes)
        if (has_shape(known, o) && known->links.head == seen->head &&
            known->links.back == seen->back)
            shape = known;
    if (!shape) {
        vec_push(shapes, (tree_shape){o->size, o->type, *seen});
        return false;
    }
    for (uint32_t i = 0; i < shape->links.count; i++)
        if (shape->links.links[i] == seen->links[0])
            return false;
    if (shape->links.count == LINK_LIMIT)
        return false;
    shape->links.links[shape->links.count++] = seen->links[0];
    return true;
}

static bool observe_link(const edge_index *index, object_id id, const span *part,
                         tree_shapes *shapes)
{
    const state *s = index->state;
    const object *o = state_object(s, id);
    address a;
    if (part->kind != SPAN_VALUE || !term_is_constant(s->terms, part->start) ||
        !term_address(s->terms, part->value, &a) || is_static(a.object) || a.object == id ||
        a.target != TARGET_FIRST || !term_is_constant(s->terms, a.offset))
        return false;
    const object *child = state_object(s, a.object);
    if (child->size != o->size || !objects_are_alike(s, o, child) ||
        !is_only_child(index, id, a.object))
        return false;
    if (object_peek(s->terms, child, term_signed(s->terms, part->start), s->world->width / 8) ==
        part->value)
        return false;
    linkage seen = {.head = (int32_t)term_signed(s->terms, a.offset), .back = NO_LINK, .count = 1};
    seen.links[0] = (int32_t)term_signed(s->terms, part->start);
    if (child->linkage && term_address(s->terms, child->back, &a) && a.object == id) {
        seen.back = child->linkage->back;
        seen.back_head = child->linkage->back_head;
    }
    vec_each (field, &child->spans) {
        /* What the parent holds too, such as the root's address, is no link back. */
        if (points_to(s, field, id) && term_is_constant(s->terms, field->start) &&
            object_peek(s->terms, o, term_signed(s->terms, field->start), s->world->width / 8) !=
                field->value &&
            term_address(s->terms, field->value, &a) && term_is_constant(s->terms, a.offset)) {
            seen.back = (int32_t)term_signed(s->terms, field->start);
            seen.back_head = (int32_t)term_signed(s->terms, a.offset);
        }
    }
    return seen.back != seen.links[0] && add_link(shapes, o, &seen);
}

/* A list may be a path in a tree, and a doubly linked one may run up or down. */
static bool observe_list(const object *segment, tree_shapes *shapes)
{
    const linkage *links = segment->linkage;
    linkage reverse = {links->back_head, links->links[0], links->head, 1, {links->back}};
    bool has_changed = add_link(shapes, segment, links);
    return (links->back != NO_LINK && add_link(shapes, segment, &reverse)) || has_changed;
}

bool observe_trees(const state *s, tree_shapes *shapes)
{
    edge_index index = {0};
    edge_index_build(&index, s);
    bool has_changed = false;
    for (object_id id = 1; id < s->objects.count; id++) {
        const object *o = s->objects.items[id];
        if (o && o->linkage && o->linkage->count == 1 && term_is_constant(s->terms, o->size))
            has_changed |= observe_list(o, shapes);
        if (is_node(o) && term_is_constant(s->terms, o->size))
            vec_each (part, &o->spans)
                has_changed |= observe_link(&index, id, part, shapes);
    }
    edge_index_free(&index);
    return has_changed;
}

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
    if (!is_node(child) || !objects_are_alike(s, o, child) || has_variable(&f->index, a.object) ||
        !object_ends(s, child, f->links, ends))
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
        id = s->objects.items[children[i]]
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
            const object *o = s->objects.items[id];
            const tree_shape *shape = is_node(o) ? tree_shape_of(policy->trees, o) : NULL;
            f.links = shape ? world_linkage(s->world, &shape->links) : NULL;
            has_folded |= shape && fold_from(&f, id);
        }
    }
    edge_index_free(&f.index);
}
