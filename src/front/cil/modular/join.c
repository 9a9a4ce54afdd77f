/* Joins two scenes. It walks both from their slots, and each pair of symbols that it meets becomes
 * one symbol of the result, with what holds on both sides. The order of the walk numbers the
 * symbols, so a scene covers another if the join gives it back unchanged. */
#include "front/cil/modular/prover.h"

enum {
    DEEPEST_LINK = 3,
    MOST_VARIANTS = 8,
    CHANGES_BEFORE_WIDENING = 2,
};

/* For all keys beyond the limit, but for 0. */
#define MIXED_KEY UINT64_MAX

typedef struct pair {
    symbol sides[2];
    uint32_t depth;
} pair;

typedef struct joiner {
    prover *p;
    const scene *sides[2];
    bool widens;
    scene result;
    VEC(pair) pairs;
} joiner;

static void join_ranges(const joiner *j, value *v, const value *b)
{
    bool is_wide = v->sort == SORT_INT64;
    int64_t least = is_wide ? INT64_MIN : INT32_MIN, most = is_wide ? INT64_MAX : INT32_MAX;
    if (b->low < v->low)
        v->low = !j->widens || b->low == -1 ? b->low : b->low >= 0 ? 0 : least;
    if (b->high > v->high)
        v->high = !j->widens ? b->high : b->high <= LONGEST_ARRAY ? LONGEST_ARRAY : most;
}

static void join_objects(prover *p, value *v, const value *a, const value *b)
{
    if (a->is_null != b->is_null) {
        const value *object = a->is_null ? b : a;
        v->type = object->type;
        v->method = object->method;
        v->is_exact = object->is_exact;
        v->is_rented = object->is_rented;
    } else if (a->type != b->type) {
        v->type = common_class(p, a->type, b->type);
        v->is_exact = false;
        widen_class(p, bound_of(a), v->type);
        widen_class(p, bound_of(b), v->type);
    }
}

static value join_values(joiner *j, const value *a, const value *b)
{
    value v = *a;
    bool differ_as_refs =
        a->sort == SORT_REF && (a->field != b->field || a->is_local != b->is_local ||
                                (a->origin == MADE_NULL) != (b->origin == MADE_NULL));
    if (a->sort != b->sort || differ_as_refs || a->is_unseen != b->is_unseen ||
        (a->type != b->type && (a->sort == SORT_REF || a->sort == SORT_STRUCT))) {
        give_up(j->p, "paths meet with refs to different places, or values of different types");
        return (value){0};
    }
    join_ranges(j, &v, b);
    v.origin = join_origins(j->p, a->origin, b->origin);
    v.scope |= b->scope;
    v.named = a->named == b->named ? a->named : NULL;
    v.method = a->method == b->method ? a->method : NULL;
    v.is_null &= b->is_null;
    v.is_exact &= b->is_exact;
    v.is_rented &= b->is_rented;
    v.is_element &= b->is_element;
    v.is_fresh |= b->is_fresh;
    v.is_written |= b->is_written;
    v.is_unsettled |= b->is_unsettled;
    if (v.sort == SORT_OBJECT)
        join_objects(j->p, &v, a, b);
    else if (a->type != b->type)
        v.type = NULL;
    return v;
}

static symbol pair_up(joiner *j, symbol a, symbol b, uint32_t depth)
{
    if (!a || !b)
        return 0;
    const value *left = value_of(j->sides[0], a), *right = value_of(j->sides[1], b);
    for (symbol i = 1; i < j->pairs.count; i++) {
        const symbol *sides = j->pairs.items[i].sides;
        if (sides[0] == a && sides[1] == b)
            return i;
        if (left->is_local && (sides[0] == a || sides[1] == b))
            give_up(j->p, "a ref may lead to either of two variables");
    }
    value v = join_values(j, left, right);
    if (v.field)
        v.base = pair_up(j, left->base, right->base, depth);
    vec_push(&j->pairs, (pair){{a, b}, depth});
    return scene_add(&j->result, v);
}

static void join_links(joiner *j, symbol owner)
{
    pair of = j->pairs.items[owner];
    vec_each (link, &j->sides[0]->links) {
        if (link->owner != of.sides[0] || of.depth == DEEPEST_LINK)
            continue;
        symbol other = scene_linked(j->sides[1], of.sides[1], link->field);
        symbol content = pair_up(j, link->content, other, of.depth + 1);
        if (content)
            vec_push(&j->result.links, (field_link){owner, content, link->field});
    }
}

static bool may_be_related(const value *v)
{
    return v->low != v->high &&
           (is_integer(v) || (v->type && (cil_is_array(v->type) || is_view(v->type) ||
                                          v->type->element == ELEMENT_STRING)));
}

static void join_bounds(joiner *j)
{
    symbol_list numbers = {0};
    for (symbol i = 1; i < j->pairs.count; i++)
        if (may_be_related(value_of(&j->result, i)))
            vec_push(&numbers, i);
    vec_each (left, &numbers) {
        vec_each (right, &numbers) {
            const symbol *x = j->pairs.items[*left].sides, *y = j->pairs.items[*right].sides;
            wide most = scene_most(j->sides[0], x[0], y[0]);
            if (left == right || most > LARGEST_MARGIN)
                continue;
            wide other = scene_most(j->sides[1], x[1], y[1]);
            if (other > most && j->widens && other > 0)
                continue;
            most = MAX(most, other);
            if (-LARGEST_MARGIN <= most && most <= LARGEST_MARGIN &&
                most < (wide)value_of(&j->result, *left)->high - value_of(&j->result, *right)->low)
                vec_push(&j->result.bounds, (bound){*left, *right, (int64_t)most});
        }
    }
    vec_free(&numbers);
}

scene join_scenes(prover *p, const scene *a, const scene *b, bool widens, symbol_list *from_b)
{
    joiner j = {p, {a, b}, widens, .result = scene_new()};
    vec_push(&j.pairs, (pair){0});
    if (a->slots.count != b->slots.count)
        give_up(p, "paths meet with stacks of different heights");
    for (uint32_t i = 0; i < MIN(a->slots.count, b->slots.count); i++) {
        symbol joined = pair_up(&j, a->slots.items[i], b->slots.items[i], 0);
        vec_push(&j.result.slots, joined);
    }
    for (symbol owner = 0; owner < j.pairs.count; owner++)
        join_links(&j, owner);
    join_bounds(&j);
    j.result.is_unsettled = a->is_unsettled || b->is_unsettled;
    j.result.nulled = a->nulled;
    field_set_unite(&j.result.nulled, &b->nulled);
    p->program->steps += j.pairs.count;
    for (uint32_t i = 0; from_b && i < j.pairs.count; i++)
        vec_push(from_b, j.pairs.items[i].sides[1]);
    vec_free(&j.pairs);
    return j.result;
}

bool add_variant(prover *p, variant_list *list, const scene *s, uint64_t key, bool may_widen)
{
    variant *old = NULL;
    vec_each (known, list)
        if (known->key == key)
            old = known;
    if (!old && key && key != MIXED_KEY && list->count >= MOST_VARIANTS)
        return add_variant(p, list, s, MIXED_KEY, may_widen);
    if (!old) {
        vec_push(list, (variant){join_scenes(p, s, s, false, NULL), key, .is_pending = true});
        return true;
    }
    bool widens = may_widen && old->changes >= CHANGES_BEFORE_WIDENING;
    scene joined = join_scenes(p, &old->scene, s, widens, NULL);
    bool has_changed = !scene_equals(&joined, &old->scene);
    scene_free(&old->scene);
    old->scene = joined;
    old->changes += has_changed;
    old->is_pending |= has_changed;
    return has_changed;
}

void variants_free(variant_list *list)
{
    vec_each (known, list)
        scene_free(&known->scene);
    vec_free(list);
}
