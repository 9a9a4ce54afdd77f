/* Learns which nodes form trees, from the heaps that arise. A type cannot tell: `left` and
 * `right` look like `next` and `prev`. So each field that leads to a like node with no other
 * parent is noted as a child link, and a field that leads back as the parent link. Two child
 * links make a tree. */
#include "smg/fold/fold.h"

#include "smg/access.h"

static bool has_shape(const tree_shape *shape, const object *o)
{
    return shape->size == o->size && (!shape->type || !o->type || shape->type == o->type);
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
    each_edge (e, index, child) {
        if (!e->holder || is_static(e->holder) ||
            state_object(s, e->holder)->size != state_object(s, child)->size)
            continue;
        bool is_inverse = false;
        each_edge (back, index, e->holder)
            is_inverse |= back->holder == child;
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
        const object *o = state_object(s, id);
        if (o && o->linkage && o->linkage->count == 1 && term_is_constant(s->terms, o->size))
            has_changed |= observe_list(o, shapes);
        if (may_be_node(o) && term_is_constant(s->terms, o->size))
            vec_each (part, &o->spans)
                has_changed |= observe_link(&index, id, part, shapes);
    }
    edge_index_free(&index);
    return has_changed;
}
