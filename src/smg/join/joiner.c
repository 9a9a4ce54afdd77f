/* Resolves the places of a join, those that need no guess first. */
#include "smg/join/joiner.h"

#include "smg/garbage.h"

typedef enum guess { GUESS_NOTHING, GUESS_PAIR, GUESS_ABSENCE } guess;

void joiner_init(joiner *j, const state *first, const state *second, const join_policy *policy)
{
    *j =
        (joiner){.sides = {first, second}, .terms = first->terms, .policy = *policy, .first_id = 1};
    j->images[0] = allocate_zeroed(first->objects.count + second->objects.count, sizeof(object_id));
    j->images[1] = j->images[0] + first->objects.count;
}

void joiner_free(joiner *j)
{
    j->sides[0]->world->work += 8 + 6 * j->pairs.count + j->dimensions.count;
    vec_each (p, &j->pairs)
        object_release(p->result);
    vec_free(&j->pairs);
    free(j->images[0]);
    for (size_t i = 0; i < COUNT_OF(j->tasks); i++)
        vec_free(&j->tasks[i]);
    vec_free(&j->dimensions);
    vec_free(&j->destinations);
    vec_free(&j->shared);
    vec_free(&j->thresholds);
    free(j->outside);
}

void joiner_add_task(joiner *j, task t)
{
    if (term_has(j->terms, t.sides[0], TERM_HAS_BASE) ||
        term_has(j->terms, t.sides[1], TERM_HAS_BASE))
        vec_push(&j->tasks[GUESS_NOTHING], t);
    else
        joiner_add_number(j, t, 0);
}

term joiner_scratch(joiner *j, unsigned width, unsigned flags)
{
    return term_symbol(j->terms, UINT32_MAX - 1 - j->scratch_count++, 0, width, flags);
}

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
        /* A 0/1 object has one address, which can be both ends only if they are alike without it.
         */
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

static bool offsets_may_differ(const joiner *j, const object *o, target to, const term offsets[2])
{
    if (!offsets[0] || !offsets[1] || offsets[0] == offsets[1])
        return true;
    if ((o->kind == OBJECT_SEGMENT && to != TARGET_ALL) || o->storage == STORAGE_FUNCTION)
        return false;
    /* A table has only so many entries, and the last one is what ends a loop over it. */
    if (o->flags & OBJECT_CONSTANT && j->policy.relates && j->policy.reach < JOIN_FORGET &&
        term_is_constant(j->terms, offsets[0]) && term_is_constant(j->terms, offsets[1]))
        return false;
    /* What follows a header is a buffer. */
    if (o->type && MIN(term_at(j->terms, offsets[0])->low, term_at(j->terms, offsets[1])->low) >=
                       (int64_t)o->type->size)
        return true;
    return !term_is_constant(j->terms, offsets[0]) || !term_is_constant(j->terms, offsets[1]) ||
           o->array_count || !o->type || o->type->kind != IR_TYPE_STRUCT ||
           o->flags & OBJECT_CONSTANT || j->policy.reach == JOIN_FORGET;
}

static bool try_candidate(joiner *j, const task *t, const address at[2], object_id id, target to)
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

static object_id image_of(const joiner *j, int side, const address *a)
{
    return a->object && !is_static(a->object) ? j->images[side][a->object] : 0;
}

/* A single node is both ends of its segment, and what follows it points back to the last. */
static bool is_back_value(const joiner *j, const task *t)
{
    vec_each (p, &j->pairs)
        if (t->destination == &p->result->back)
            return true;
    return false;
}

static bool try_images(joiner *j, const task *t, const address at[2])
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
static bool try_successors(joiner *j, const task *t, const address at[2])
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

static bool is_outside(joiner *j, object_id id)
{
    const state *s = j->sides[0];
    if (!j->outside) {
        const pair *nodes = j->pairs.items;
        j->outside = allocate_zeroed(s->objects.count, 1);
        j->outside[nodes->sides[0]] = j->outside[nodes->sides[1]] = UINT8_MAX;
        vec_each (value, &s->values)
            mark_reachable(s, *value, j->outside);
        vec_each (local, &s->locals)
            mark_reachable(s, *local, j->outside);
        vec_each (value, &j->shared)
            mark_reachable(s, *value, j->outside);
        mark_from_globals(s, j->outside);
    }
    return j->outside[id];
}

static bool is_free(joiner *j, int side, const address *a)
{
    if (!a->object || is_static(a->object) || j->images[side][a->object])
        return false;
    return !j->is_within_state || (!j->images[1 - side][a->object] && !is_outside(j, a->object));
}

/* Whether all nodes may hold this value as it is. */
static bool try_sharing(joiner *j, const task *t, const address at[2])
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
        if (o->owner || (is_alone && (is_own_node || is_successor || !is_outside(j, a->object))))
            return false;
    }
    vec_push(&j->shared, value);
    *t->destination = value;
    return true;
}

static bool try_statics(joiner *j, const task *t, const address at[2])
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
static bool try_mixture(joiner *j, const task *t)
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

bool joiner_may_forget(const joiner *j, int side, term value, bool other_is_foreign)
{
    address a;
    if (!term_has(j->terms, value, TERM_HAS_BASE) || !term_address(j->terms, value, &a))
        return true;
    const object *o = state_object(j->sides[side], a.object);
    if (o->storage == STORAGE_ON_DEMAND && other_is_foreign)
        return !(o->flags & (OBJECT_DEAD | OBJECT_OWNED)) &&
               (j->is_within_state || j->policy.reach >= JOIN_OPTIONAL);
    return j->policy.reach == JOIN_FORGET && (!j->is_within_state || !object_is_live_block(o));
}

static bool try_forgetting(joiner *j, task t, const address at[2])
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

/* Whether a region that only one side has can be a 0/1 object in front of the other's value. */
static bool may_be_optional(const joiner *j, int side, const object *o, term other,
                            const address *at)
{
    if (o->storage != STORAGE_HEAP || o->flags & OBJECT_DEAD || j->policy.reach < JOIN_SEGMENTS)
        return false;
    if (term_is_zero(j->terms, other))
        return true;
    /* A buffer may be a block of its own, or lie within the node. */
    object_id holder = image_of(j, 1 - side, at);
    bool leads_on = holder && joiner_pair(j, holder)->result->linkage &&
                    state_object(j->sides[1 - side], at->object)->size != o->size;
    vec_each (part, &o->spans) {
        address own;
        leads_on |= j->is_within_state && part->kind == SPAN_VALUE &&
                    (part->value == other || part->value == j->pairs.items->ends[side][0]);
        leads_on |= term_address(j->terms, part->value, &own) && own.offset == at->offset &&
                    image_of(j, side, &own) && image_of(j, side, &own) == image_of(j, 1 - side, at);
    }
    return leads_on;
}

static bool try_insertion(joiner *j, const task *t, const address at[2])
{
    int best = -1;
    uint32_t best_rank = UINT32_MAX;
    for (int side = 0; side < 2; side++) {
        if (!is_free(j, side, &at[side]) || !term_is_constant(j->terms, at[side].offset) ||
            at[side].target >= TARGET_ALL || term_has(j->terms, t->sides[1 - side], TERM_HAS_LOCAL))
            continue;
        const object *o = state_object(j->sides[side], at[side].object);
        bool is_allowed = o->kind == OBJECT_SEGMENT;
        if (o->kind == OBJECT_REGION && (t->scope || j->policy.reach >= JOIN_OPTIONAL))
            is_allowed = may_be_optional(j, side, o, t->sides[1 - side], &at[1 - side]);
        uint32_t rank = o->kind == OBJECT_SEGMENT ? o->minimum_length : UINT32_MAX - 1;
        if (is_allowed && rank < best_rank) {
            best = side;
            best_rank = rank;
        }
    }
    if (best < 0)
        return false;
    object_id id =
        insert_object(j, best, at[best].object, t->scope, term_signed(j->terms, at[best].offset));
    j->has_failed |= !id || !try_candidate(j, t, at, id, at[best].target);
    return true;
}

/* Whether the segment leads to a last node that the other side's region matches better. */
static bool ends_later(joiner *j, int side, const object *segment, const object *region)
{
    address a;
    term ends[2];
    if (!segment->linkage || region->linkage || !term_address(j->terms, segment->exit, &a) ||
        !is_free(j, side, &a) || (j->policy.reach < JOIN_SEGMENTS && segment->minimum_length))
        return false;
    const object *next = state_object(j->sides[side], a.object);
    return !next->linkage && objects_are_alike(j->sides[side], next, region) &&
           object_ends(j->sides[1 - side], region, segment->linkage, ends) &&
           term_is_zero(j->terms, ends[0]);
}

/* False if the task needs a bolder guess. */
static bool resolve(joiner *j, const task *t, guess boldest)
{
    address at[2] = {0};
    for (int side = 0; side < 2; side++)
        if (t->sides[side])
            term_address(j->terms, t->sides[side], &at[side]);
    if ((j->is_within_state && try_sharing(j, t, at)) || try_statics(j, t, at) ||
        try_images(j, t, at))
        return true;
    object_id sides[] = {at[0].object, at[1].object};
    bool is_alone = !t->sides[0] || !t->sides[1];
    if (t->scope &&
        !(is_alone && !j->is_within_state && at[!t->sides[0]].target != TARGET_SUCCESSOR) &&
        try_successors(j, t, at))
        return true;
    if (is_free(j, 0, &at[0]) && is_free(j, 1, &at[1])) {
        const object *a = state_object(j->sides[0], sides[0]);
        const object *b = state_object(j->sides[1], sides[1]);
        if (boldest == GUESS_NOTHING && (a->kind == OBJECT_SEGMENT || b->kind == OBJECT_SEGMENT))
            return false;
        j->had_choice |= boldest == GUESS_PAIR && j->tasks[GUESS_PAIR].count > 1;
        if (objects_are_alike(j->sides[0], a, b) && !ends_later(j, 0, a, b) &&
            !ends_later(j, 1, b, a) && pair_objects(j, sides, t->scope)) {
            j->has_failed |= !try_images(j, t, at);
            return true;
        }
    }
    if (boldest < GUESS_ABSENCE)
        return false;
    if (is_alone && t->scope && is_free(j, !t->sides[0], &at[!t->sides[0]]))
        j->has_failed |= !pair_objects(j, sides, t->scope) || !try_images(j, t, at);
    else if (is_alone || !try_insertion(j, t, at))
        j->has_failed |= !try_mixture(j, t) && !try_forgetting(j, *t, at);
    return true;
}

static bool is_hopeless(const joiner *j)
{
    if (j->policy.reach == JOIN_COVER)
        return j->widens_graph[0] || j->widens_data[0];
    return j->policy.reach == JOIN_ALIKE && j->widens_graph[0] && j->widens_graph[1];
}

static bool run_next_task(joiner *j)
{
    for (guess level = GUESS_NOTHING; level <= GUESS_ABSENCE; level++) {
        task_list *list = &j->tasks[level];
        if (j->next_task[level] == list->count)
            continue;
        task t = level == GUESS_PAIR && j->guesses_backward ? vec_pop(list)
                                                            : list->items[j->next_task[level]++];
        if (!resolve(j, &t, level))
            vec_push(&j->tasks[level + 1], t);
        return true;
    }
    return false;
}

/* An end of an empty segment that no pointer needed may be anything on that side. */
static bool bind_loose_end(joiner *j)
{
    vec_each (p, &j->pairs) {
        for (int end = 0; p->is_inserted && end < 2; end++) {
            term *place = end ? &p->result->back : &p->result->exit;
            int side = !p->sides[0];
            if (p->ends[1 - side][end] || !p->ends[side][end] || *place)
                continue;
            task t = {.scope = p->result->owner, .destination = place};
            t.sides[side] = *place = p->ends[side][end];
            if (!term_has(j->terms, *place, TERM_HAS_BASE))
                t.sides[1 - side] = *place;
            joiner_add_task(j, t);
            return true;
        }
    }
    return false;
}

bool joiner_run(joiner *j)
{
    while (!j->has_failed && !is_hopeless(j) && (run_next_task(j) || bind_loose_end(j)))
        continue;
    return !j->has_failed && !is_hopeless(j) && insertions_are_acceptable(j);
}
