/* Most joins fail, and most of those on two regions that must be one object but point to different
 * things. This walk finds such a clash far more cheaply than the join would. */
#include "smg/join/joiner.h"

#include "smg/pool/references.h"

enum { WALKED_OBJECTS = 256 };

typedef struct walk {
    const state *sides[2];
    const terms *terms;
    join_reach reach;
    uint8_t partners[2][WALKED_OBJECTS];
    uint8_t found[WALKED_OBJECTS];
    uint32_t found_count;
} walk;

static const term_node *base_of(const terms *table, const term_node *node)
{
    if (node->op == TERM_SUM && node->count == 1 && node->factors[0] == 1)
        node = term_at(table, node->args[0]);
    return node->op == TERM_BASE ? node : NULL;
}

static bool values_clash(walk *w, term old, term new)
{
    const term_node *nodes[] = {term_at(w->terms, old), term_at(w->terms, new)};
    if (!((nodes[0]->flags | nodes[1]->flags) & TERM_HAS_BASE))
        return false;
    object_id ids[2];
    const object *objects[2];
    for (int side = 0; side < 2; side++) {
        const term_node *base = base_of(w->terms, nodes[side]);
        if (!base && nodes[side]->op != TERM_CONSTANT)
            return false;
        ids[side] = base ? base->object : 0;
        objects[side] =
            ids[side] && !is_static(ids[side]) ? state_object(w->sides[side], ids[side]) : NULL;
    }
    if ((objects[0] && objects[0]->linkage) || is_reference_id(ids[0]) || is_reference_id(ids[1]))
        return false;
    if (objects[1] && objects[1]->linkage)
        return w->reach == JOIN_COVER;
    if (!objects[0] || !objects[1])
        return objects[0] || objects[1] ? w->reach < JOIN_OPTIONAL || (ids[0] && ids[1])
                                        : ids[0] != ids[1] && w->reach < JOIN_FORGET;
    if (ids[0] >= WALKED_OBJECTS || ids[1] >= WALKED_OBJECTS || w->partners[0][ids[0]] == ids[1])
        return false;
    if (w->partners[0][ids[0]] || w->partners[1][ids[1]] || objects[0]->flags != objects[1]->flags)
        return objects[0]->storage != STORAGE_ON_DEMAND || w->reach < JOIN_OPTIONAL;
    w->partners[0][ids[0]] = (uint8_t)ids[1];
    w->partners[1][ids[1]] = (uint8_t)ids[0];
    w->found[w->found_count++] = (uint8_t)ids[0];
    return false;
}

static bool objects_clash(walk *w, const object *old, const object *new)
{
    if (old->array_heat || new->array_heat || old->has_symbolic_start || new->has_symbolic_start)
        return false;
    for (uint32_t i = 0, k = 0; i < old->spans.count && k < new->spans.count;) {
        const span *x = &old->spans.items[i];
        const span *y = &new->spans.items[k];
        if (x->start != y->start) {
            bool is_old_first = term_at(w->terms, x->start)->low < term_at(w->terms, y->start)->low;
            i += is_old_first;
            k += !is_old_first;
            continue;
        }
        if (x->kind <= SPAN_FILL && y->kind <= SPAN_FILL && values_clash(w, x->value, y->value))
            return true;
        i++;
        k++;
    }
    return false;
}

bool states_clash(const state *old, const state *new, join_reach reach)
{
    walk w = {.sides = {old, new}, .terms = old->terms, .reach = reach};
    for (uint32_t i = 0; i < old->values.count; i++)
        if (values_clash(&w, old->values.items[i], new->values.items[i]))
            return true;
    for (uint32_t i = 0; i < old->locals.count; i++)
        if (values_clash(&w, old->locals.items[i], new->locals.items[i]))
            return true;
    vec_each (global, &old->globals)
        if (objects_clash(&w, global->object, state_static(new, global->id)))
            return true;
    for (uint32_t i = 0; i < w.found_count; i++)
        if (objects_clash(&w, state_object(old, w.found[i]),
                          state_object(new, w.partners[0][w.found[i]])))
            return true;
    return false;
}
