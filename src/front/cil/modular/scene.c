/* The bounds are kept closed as they are added, so a question needs one look and no search. */
#include "front/cil/modular/scene.h"

scene scene_new(void)
{
    scene s = {0};
    scene_add(&s, (value){0});
    return s;
}

scene scene_copy(const scene *s)
{
    scene copy = *s;
    vec_unshare(&copy.values);
    vec_unshare(&copy.slots);
    vec_unshare(&copy.links);
    vec_unshare(&copy.bounds);
    return copy;
}

void scene_free(scene *s)
{
    vec_free(&s->values);
    vec_free(&s->slots);
    vec_free(&s->links);
    vec_free(&s->bounds);
}

static bool same_value(const value *a, const value *b)
{
    return a->sort == b->sort && a->type == b->type && a->low == b->low && a->high == b->high &&
           a->origin == b->origin && a->scope == b->scope && a->base == b->base &&
           a->field == b->field && a->named == b->named && a->method == b->method &&
           a->is_null == b->is_null && a->is_exact == b->is_exact && a->is_rented == b->is_rented &&
           a->is_fresh == b->is_fresh && a->is_local == b->is_local &&
           a->is_element == b->is_element && a->is_written == b->is_written &&
           a->is_unseen == b->is_unseen && a->is_unsettled == b->is_unsettled;
}

#define same_items(a, b)                                                                           \
    ((a).count == (b).count &&                                                                     \
     (!(a).count || memcmp((a).items, (b).items, (a).count * vec_item_size(&(a))) == 0))

bool scene_equals(const scene *a, const scene *b)
{
    bool equals = a->values.count == b->values.count && a->is_unsettled == b->is_unsettled &&
                  same_items(a->slots, b->slots) &&
                  memcmp(&a->nulled, &b->nulled, sizeof a->nulled) == 0 &&
                  same_items(a->links, b->links) && same_items(a->bounds, b->bounds);
    for (symbol i = 0; equals && i < a->values.count; i++)
        equals = same_value(value_of(a, i), value_of(b, i));
    return equals;
}

symbol scene_add(scene *s, value v)
{
    vec_push(&s->values, v);
    return s->values.count - 1;
}

/* A range that does not fit has wrapped round. */
symbol scene_add_number(scene *s, sort sort, wide low, wide high)
{
    int64_t most = sort == SORT_INT32 ? INT32_MAX : INT64_MAX, least = -most - 1;
    bool fits = least <= low && high <= most;
    return scene_add(
        s, (value){sort, .low = fits ? (int64_t)low : least, .high = fits ? (int64_t)high : most});
}

symbol scene_linked(const scene *s, symbol owner, const cil_field *field)
{
    vec_each (link, &s->links)
        if (link->owner == owner && link->field == field)
            return link->content;
    return 0;
}

void scene_link(scene *s, symbol owner, const cil_field *field, symbol content)
{
    for (uint32_t i = s->links.count; i--;)
        if (s->links.items[i].owner == owner && s->links.items[i].field == field)
            vec_remove(&s->links, i, 1);
    if (content)
        vec_push(&s->links, (field_link){owner, content, field});
}

static bound *find_bound(const scene *s, symbol left, symbol right)
{
    vec_each (known, &s->bounds)
        if (known->left == left && known->right == right)
            return known;
    return NULL;
}

wide scene_most(const scene *s, symbol left, symbol right)
{
    if (left == right)
        return 0;
    wide most = (wide)value_of(s, left)->high - value_of(s, right)->low;
    const bound *known = find_bound(s, left, right);
    return known && known->most < most ? known->most : most;
}

static bool tighten(scene *s, symbol left, symbol right, wide most)
{
    value *a = value_of(s, left), *b = value_of(s, right);
    if (left == right || (wide)a->low - b->high > most)
        return left == right && most >= 0;
    if (b->high + most < a->high)
        a->high = (int64_t)(b->high + most);
    if (a->low - most > b->low)
        b->low = (int64_t)(a->low - most);
    if (most >= (wide)a->high - b->low || most < INT32_MIN || most > INT32_MAX)
        return true;
    bound *known = find_bound(s, left, right);
    if (known)
        known->most = MIN(known->most, (int64_t)most);
    else
        vec_push(&s->bounds, (bound){left, right, (int64_t)most});
    return true;
}

bool scene_assume(scene *s, symbol left, symbol right, wide most)
{
    if (scene_most(s, left, right) <= most)
        return true;
    if (scene_most(s, right, left) + most < 0)
        return false;
    VEC(bound) below = {0}, above = {0};
    vec_push(&below, (bound){left, left, 0});
    vec_push(&above, (bound){right, right, 0});
    vec_each (known, &s->bounds) {
        if (known->right == left)
            vec_push(&below, *known);
        if (known->left == right)
            vec_push(&above, *known);
    }
    bool is_possible = true;
    vec_each (x, &below)
        vec_each (y, &above)
            is_possible = is_possible && tighten(s, x->left, y->right, x->most + most + y->most);
    vec_free(&below);
    vec_free(&above);
    return is_possible;
}

void scene_tighten_range(scene *s, symbol number)
{
    for (uint32_t i = 0; i < s->bounds.count; i++) {
        bound known = s->bounds.items[i];
        if (known.left == number || known.right == number)
            tighten(s, known.left, known.right, known.most);
    }
}

bool scene_assume_range(scene *s, symbol number, wide low, wide high)
{
    return scene_assume(s, number, 0, high) && scene_assume(s, 0, number, -low);
}

bool scene_assume_equal(scene *s, symbol a, symbol b)
{
    return scene_assume(s, a, b, 0) && scene_assume(s, b, a, 0);
}
