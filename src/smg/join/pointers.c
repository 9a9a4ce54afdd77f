/* The ways to join two pointers without a new object, and the check that makes each sound. A
 * candidate, such as "the first node of the result's segment", is projected to each side. Where
 * the segment has nodes, that is the first one's address, and where it is empty, its exit. The
 * candidate is accepted only if the projections are the two pointers, up to an offset that then
 * joins as a number. */
#include "smg/join/joiner.h"

#include "smg/pool/references.h"

static bool sees(const joiner *j, object_id scope, object_id outer)
{
    while (scope && scope != outer)
        scope = joiner_pair(j, scope)->result->owner;
    return scope == outer;
}

/* What the base of the result's object is on one side, or 0 if it is not known. */
static term project(const joiner *j, int side, object_id id, target t)
{
    const pair *p = joiner_pair(j, id);
    const linkage *links = p->result->linkage;
    const object *o = p->sides[side] ? state_object(j->sides[side], p->sides[side]) : NULL;
    bool is_chain = o && o->linkage && o->linkage->count;
    if (o && (is_chain || t != TARGET_SUCCESSOR)) {
        /* A 0/1 object's one address is both ends only if they are alike without it. */
        if (o->kind == OBJECT_SEGMENT && !is_chain && t == TARGET_LAST)
            return p->ends[side][1] == o->exit && links->head == links->back_head
                       ? object_base(j->sides[side]->world, o, p->sides[side], TARGET_FIRST)
                       : 0;
        return object_base(j->sides[side]->world, o, p->sides[side],
                           o->kind == OBJECT_REGION ? TARGET_FIRST : t);
    }
    term end = p->ends[side][t == TARGET_LAST];
    if (!end || (!o && (!p->is_inserted || t > TARGET_LAST)))
        return 0;
    return term_add_constant(j->terms, end, -(t == TARGET_LAST ? links->back_head : links->head));
}

/* Such an array is kept like a struct, so a pointer to one cell is no cursor. */
static bool has_few_cells(const joiner *j, const object *o)
{
    const ir_type *cell = o->type && o->type->kind == IR_TYPE_ARRAY ? o->type->target : NULL;
    const world *w = j->sides[0]->world;
    return cell && !o->array_count && cell->size >= w->width / 8 &&
           o->type->size <= w->few_cells * cell->size;
}

static bool is_global_table(const object *o)
{
    return o->storage == STORAGE_GLOBAL && o->type && o->type->kind == IR_TYPE_ARRAY &&
           o->type->target->size > 1;
}

static bool are_distinct_constants(const joiner *j, const term offsets[2])
{
    term first = facts_simplify(j->sides[0]->facts, offsets[0]);
    term second = facts_simplify(j->sides[1]->facts, offsets[1]);
    return first != second && term_is_constant(j->terms, first) &&
           term_is_constant(j->terms, second);
}

static bool offsets_may_differ(const joiner *j, const object *o, target to, const term offsets[2])
{
    if (!offsets[0] || !offsets[1])
        return true;
    if (j->policy.keeps_flags && has_few_cells(j, o) && are_distinct_constants(j, offsets))
        return false;
    if (offsets[0] == offsets[1])
        return true;
    if ((o->kind == OBJECT_SEGMENT && to != TARGET_ALL) || o->storage == STORAGE_FUNCTION)
        return false;
    /* A table has only so many entries, and the last one is what ends a loop over it. */
    bool is_table = (o->flags & OBJECT_CONSTANT && j->policy.relates) ||
                    (j->policy.keeps_entries && is_global_table(o));
    if (is_table && j->policy.reach < JOIN_FORGET && term_is_constant(j->terms, offsets[0]) &&
        term_is_constant(j->terms, offsets[1]))
        return false;
    /* What follows a header is a buffer. */
    if (o->type && MIN(term_at(j->terms, offsets[0])->low, term_at(j->terms, offsets[1])->low) >=
                       (int64_t)o->type->size)
        return true;
    return !term_is_constant(j->terms, offsets[0]) || !term_is_constant(j->terms, offsets[1]) ||
           o->array_count || !o->type || o->type->kind != IR_TYPE_STRUCT ||
           o->flags & OBJECT_CONSTANT || j->policy.reach == JOIN_FORGET;
}

bool try_candidate(joiner *j, const task *t, const address at[2], object_id id, target to)
{
    const pair *p = joiner_pair(j, id);
    bool is_inner = to >= TARGET_ALL;
    if (!sees(j, t->scope, is_inner ? id : p->result->owner) ||
        (j->is_within_state && id == j->first_id && !is_inner))
        return false;
    term offsets[2] = {0};
    int unbound = -1;
    for (int side = 0; side < 2; side++) {
        term base = t->sides[side] ? project(j, side, id, to) : 0;
        if (t->sides[side] && !base && (p->sides[side] || !p->is_inserted || is_inner))
            return false;
        if (t->sides[side] && !base)
            unbound = side;
        if (!base)
            continue;
        bool is_direct = base == at[side].base;
        offsets[side] = is_direct ? at[side].offset : term_subtract(j->terms, t->sides[side], base);
        if (!is_direct && !term_is_constant(j->terms, offsets[side]))
            return false;
    }
    if (!offsets_may_differ(j, p->result, to, offsets))
        return false;
    if (unbound >= 0) {
        const linkage *links = p->result->linkage;
        term offset = offsets[1 - unbound];
        if (!offset || !term_is_constant(j->terms, offset))
            return false;
        offsets[unbound] = offset;
        bind_end(j, id, to == TARGET_LAST,
                 term_add_constant(j->terms, term_subtract(j->terms, t->sides[unbound], offset),
                                   to == TARGET_LAST ? links->back_head : links->head));
    }
    term base = object_base(j->sides[0]->world, joiner_pair(j, id)->result, id, to);
    joiner_add_number(j, (task){{offsets[0], offsets[1]}, t->scope, t->destination}, base);
    return true;
}

/* A single node is both ends of its segment, and what follows it points back to the last. */
static bool is_back_value(const joiner *j, const task *t)
{
    vec_each (p, &j->pairs)
        if (t->destination == &p->result->back)
            return true;
    return false;
}

bool try_images(joiner *j, const task *t, const address at[2])
{
    for (int side = 0; side < 2; side++) {
        object_id id = image_of(j, side, &at[side]);
        if (!id)
            continue;
        const object *result = joiner_pair(j, id)->result;
        if (result->kind == OBJECT_REGION ||
            state_object(j->sides[side], at[side].object)->kind != OBJECT_REGION) {
            if (try_candidate(j, t, at, id, at[side].target))
                return true;
        } else if (try_candidate(j, t, at, id, TARGET_ALL) ||
                   (is_back_value(j, t) && result->linkage && result->linkage->back != NO_LINK &&
                    try_candidate(j, t, at, id, TARGET_LAST)) ||
                   try_candidate(j, t, at, id, TARGET_FIRST) ||
                   (result->linkage && result->linkage->back != NO_LINK &&
                    try_candidate(j, t, at, id, TARGET_LAST))) {
            return true;
        }
    }
    return false;
}

/* A part of a node may end where the next node begins, as a skip list's lower level does. */
bool try_successors(joiner *j, const task *t, const address at[2])
{
    for (object_id id = t->scope; id; id = joiner_pair(j, id)->result->owner) {
        const pair *p = joiner_pair(j, id);
        bool is_link = p->result->linkage && p->result->linkage->count == 1;
        for (int side = 0; side < 2 && is_link; side++) {
            term successor = project(j, side, id, TARGET_SUCCESSOR);
            is_link =
                !t->sides[side] ||
                (successor &&
                 term_is_constant(j->terms, term_subtract(j->terms, t->sides[side], successor)));
        }
        if (is_link && try_candidate(j, t, at, id, TARGET_SUCCESSOR))
            return true;
    }
    return false;
}

/* Whether all nodes may hold this value as it is. */
bool try_sharing(joiner *j, const task *t, const address at[2])
{
    int side = !t->sides[0];
    bool is_alone = !t->sides[1 - side];
    term value = t->sides[side];
    const address *a = &at[side];
    if ((!is_alone && value != t->sides[1 - side]) || !a->object ||
        term_has(j->terms, value, TERM_HAS_LOCAL) || a->target >= TARGET_ALL)
        return false;
    if (!is_static(a->object)) {
        const object *o = state_object(j->sides[0], a->object);
        bool is_own_node = j->images[side][a->object] && o->kind == OBJECT_REGION;
        bool is_successor =
            !side && a->object == j->pairs.items->sides[1] && j->pairs.items->ends[0][0];
        if (o->owner ||
            (is_alone && (is_own_node || is_successor || !joiner_is_outside(j, a->object))))
            return false;
    }
    vec_push(&j->shared, value);
    *t->destination = value;
    return true;
}

/* A reference covers another, a number or a static address if it has their leads. */
bool try_references(joiner *j, const task *t)
{
    reference_table *table = j->policy.references;
    uint32_t sets[2];
    if (!table || !t->sides[0] || !t->sides[1] ||
        (!is_reference(j->terms, t->sides[0]) && !is_reference(j->terms, t->sides[1])) ||
        !leads_of_value(table, j->sides[0], t->sides[0], &sets[0]) ||
        !leads_of_value(table, j->sides[1], t->sides[1], &sets[1]))
        return false;
    /* A cell that a loop has emptied is not to be taken for one that it has yet to reach. */
    if (!j->is_within_state && j->policy.reach != JOIN_COVER &&
        leads_may_own(table, sets[0]) != leads_may_own(table, sets[1]))
        return false;
    *t->destination = reference_term(table, leads_union(table, sets[0], sets[1]));
    for (int side = 0; side < 2; side++)
        j->widens_data[side] |= *t->destination != t->sides[side];
    return true;
}

bool try_statics(joiner *j, const task *t, const address at[2])
{
    int side = !t->sides[0];
    if (!is_static(at[side].object) || (t->sides[1 - side] && at[0].base != at[1].base))
        return false;
    term offsets[] = {at[0].offset, at[1].offset};
    if (!offsets_may_differ(j, state_object(j->sides[side], at[side].object), TARGET_FIRST,
                            offsets))
        return false;
    joiner_add_number(j, (task){{offsets[0], offsets[1]}, t->scope, t->destination}, at[side].base);
    return true;
}

static term image_of_leaf(void *context, term leaf)
{
    void **parts = context;
    joiner *j = parts[0];
    const term_node *node = term_at(j->terms, leaf);
    if (is_static(node->object))
        return leaf;
    object_id id = ((const object_id *)parts[1])[node->object];
    const object *result = id ? joiner_pair(j, id)->result : NULL;
    if (!result || result->kind != OBJECT_REGION || result->owner)
        return joiner_scratch(j, node->width, 0);
    return object_base(j->sides[0]->world, result, id, TARGET_FIRST);
}

/* A mixture of addresses, such as a difference, stays if it is the same mixture on both sides. */
bool try_mixture(joiner *j, const task *t)
{
    term images[2];
    for (int side = 0; side < 2; side++) {
        if (!t->sides[side] || j->is_within_state)
            return false;
        void *parts[] = {j, j->images[side]};
        rewriter r = {j->terms, image_of_leaf, (void *)parts, TERM_HAS_BASE, 0, {0}};
        images[side] = term_rewrite(&r, t->sides[side]);
        map_free(&r.done);
    }
    *t->destination = images[0];
    return images[0] == images[1] && !term_has(j->terms, images[0], TERM_HAS_SYMBOL);
}

bool try_forgetting(joiner *j, task t, const address at[2])
{
    bool is_foreign[2];
    for (int side = 0; side < 2; side++)
        is_foreign[side] =
            at[side].object
                ? state_object(j->sides[side], at[side].object)->storage == STORAGE_ON_DEMAND
                : term_has(j->terms, t.sides[side], TERM_FOREIGN);
    for (int side = 0; side < 2; side++) {
        if (!joiner_may_forget(j, side, t.sides[side], is_foreign[1 - side]))
            return false;
        if (!at[side].object)
            continue;
        j->widens_graph[side] = true;
        t.sides[side] = joiner_scratch(j, j->sides[0]->world->width,
                                       is_foreign[0] && is_foreign[1] ? TERM_FOREIGN : 0);
        /* The address of a region is not NULL. No bit of an outside number is ever kept. */
        if (is_foreign[0] && is_foreign[1] &&
            state_object(j->sides[side], at[side].object)->kind == OBJECT_REGION)
            t.sides[side] = term_binary(j->terms, TERM_OR, t.sides[side],
                                        term_constant(j->terms, 1, j->sides[0]->world->width));
    }
    joiner_add_number(j, t, 0);
    return true;
}
