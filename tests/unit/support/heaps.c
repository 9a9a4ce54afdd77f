#include "heaps.h"

#include "random.h"
#include "smg/garbage.h"
#include "smg/segment.h"

enum { MOST_NODES = 6, MOST_OBJECTS = 512 };

term add_node(state *s)
{
    object *o = object_new();
    o->size = state_number(s, NODE_SIZE);
    vec_push(
        &o->spans,
        (span){.start = s->world->zero, .kind = SPAN_FILL, .value = term_constant(s->terms, 0, 8)});
    return state_base(s, state_add(s, o), TARGET_FIRST);
}

void set_field(state *s, term node, int64_t offset, term value)
{
    memory_write(s, (place){term_at(s->terms, node)->object, state_number(s, offset)}, value);
}

static term get_field(state *s, object_id id, int64_t offset)
{
    return memory_read(s, (place){id, state_number(s, offset)}, 8);
}

static term short_list(state *s, uint64_t *seed, term parent)
{
    term list = s->world->zero;
    for (unsigned left = pick_below(seed, 3); left-- > 0;) {
        term node = add_node(s);
        set_field(s, node, NEXT, list);
        set_field(s, node, DATA, parent);
        list = node;
    }
    return list;
}

static void hang_in_tree(state *s, uint64_t *seed, term root, term node, bool has_parents)
{
    for (term parent = root;;) {
        int64_t link = pick_below(seed, 2) ? NEXT : CHILD;
        term child = get_field(s, term_at(s->terms, parent)->object, link);
        if (child == s->world->zero) {
            set_field(s, parent, link, node);
            set_field(s, node, PREVIOUS, has_parents ? parent : s->world->zero);
            return;
        }
        parent = child;
    }
}

static void link_node(state *s, uint64_t *seed, heap_kind kind, const term *nodes, unsigned index)
{
    if (kind == HEAP_NESTED)
        set_field(s, nodes[index], CHILD, short_list(s, seed, nodes[index]));
    if (!index)
        return;
    if (kind == HEAP_TREE || kind == HEAP_TREE_WITH_PARENTS)
        hang_in_tree(s, seed, nodes[0], nodes[index], kind == HEAP_TREE_WITH_PARENTS);
    else
        set_field(s, nodes[index - 1], NEXT, nodes[index]);
    if (kind == HEAP_DOUBLY_LINKED || kind == HEAP_RING ||
        (kind == HEAP_TANGLE && pick_below(seed, 4)))
        set_field(s, nodes[index], PREVIOUS, nodes[index - 1]);
}

state *random_heap(world *w, uint64_t *seed, heap_kind kind)
{
    state *s = state_new(w, false);
    term nodes[MOST_NODES + 1] = {0};
    unsigned count = pick_below(seed, MOST_NODES + 1);
    unsigned spread = 1 + pick_below(seed, 3);
    unsigned step = pick_below(seed, 3) == 0;
    for (unsigned i = 0; i < count; i++) {
        nodes[i] = add_node(s);
        set_field(s, nodes[i], DATA, state_number(s, step ? count - i : pick_below(seed, spread)));
        link_node(s, seed, kind, nodes, i);
    }
    nodes[count] = w->zero;
    if (kind == HEAP_RING && count) {
        set_field(s, nodes[count - 1], NEXT, nodes[0]);
        set_field(s, nodes[0], PREVIOUS, nodes[count - 1]);
    }
    for (unsigned i = 0; kind == HEAP_TANGLE && i < count; i++)
        if (!pick_below(seed, 3))
            set_field(s, nodes[i], i + 1 == count ? NEXT : CHILD,
                      nodes[pick_below(seed, count + 1)]);
    vec_push(&s->values, nodes[0]);
    vec_push(&s->values, nodes[pick_below(seed, 2) ? count : pick_below(seed, count + 1)]);
    vec_push(&s->values, state_number(s, count));
    return s;
}

typedef struct comparison {
    state *abstract, *concrete;
    object_id partners[2][MOST_OBJECTS];
    VEC(object_id) found;
    bool has_materialised;
} comparison;

static bool values_match(comparison *c, term general, term special)
{
    state *s = c->abstract;
    address at[2];
    if (!term_address(s->terms, general, &at[0])) {
        if (!term_has(s->terms, special, TERM_HAS_BASE))
            state_assume(s, term_equal(s->terms, general, special));
        return !s->is_impossible && !term_is_constant(s->terms, general) ? true
                                                                         : general == special;
    }
    if (state_object(s, at[0].object)->kind == OBJECT_SEGMENT) {
        segment_materialise(s, at[0].object, at[0].target);
        c->has_materialised = true;
        return false;
    }
    if (!term_address(s->terms, special, &at[1]) || at[0].offset != at[1].offset ||
        at[0].object >= MOST_OBJECTS)
        return false;
    if (!c->partners[0][at[0].object] && !c->partners[1][at[1].object]) {
        c->partners[0][at[0].object] = at[1].object;
        c->partners[1][at[1].object] = at[0].object;
        vec_push(&c->found, at[0].object);
    }
    return c->partners[0][at[0].object] == at[1].object;
}

static bool heaps_match(comparison *c)
{
    for (uint32_t i = 0; i < c->abstract->values.count; i++)
        if (!values_match(c, c->abstract->values.items[i], c->concrete->values.items[i]))
            return false;
    for (uint32_t i = 0; i < c->found.count; i++) {
        object_id id = c->found.items[i];
        for (int64_t offset = 0; offset < NODE_SIZE; offset += 8)
            if (!values_match(c, get_field(c->abstract, id, offset),
                              get_field(c->concrete, c->partners[0][id], offset)))
                return false;
    }
    return !c->abstract->is_impossible && c->found.count + 1 == c->concrete->objects.count;
}

bool stands_for(const state *abstract, const state *concrete)
{
    world *w = abstract->world;
    state *own = state_clone(concrete);
    bool is_found = false;
    vec_push(&w->forks, state_clone(abstract));
    while (w->forks.count) {
        comparison c = {.abstract = vec_pop(&w->forks), .concrete = own};
        is_found = is_found || (!state_is_over(c.abstract) && heaps_match(&c));
        if (c.has_materialised)
            vec_push(&w->forks, c.abstract);
        else
            state_free(c.abstract);
        vec_free(&c.found);
    }
    state_free(own);
    return is_found;
}
