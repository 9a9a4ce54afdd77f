/* The invariant that a field grows by a fixed step from node to node, as in a list with the keys
 * 5, 7, 9. A segment owns a symbol for each node's position, and the field becomes 5 + 2 *
 * position. */
#include "smg/join/joiner.h"

#include "smg/choice.h"

/* The step by which a value changes with the node's position, or 0. */
static term step_of(terms *table, const object *o, term value)
{
    if (!o || !o->position || !term_has(table, value, TERM_HAS_LOCAL))
        return 0;
    unsigned width = term_width(table, o->position);
    term at_zero = term_replace(table, value, o->position, term_constant(table, 0, width));
    term at_one = term_replace(table, value, o->position, term_constant(table, 1, width));
    return at_zero == value ? 0 : term_subtract(table, at_one, at_zero);
}

bool try_step(joiner *j, const object *const objects[2], object *result, task t)
{
    const state *s = j->sides[0];
    term steps[2];
    for (int side = 0; side < 2; side++)
        steps[side] = t.sides[side] ? step_of(j->terms, objects[side], t.sides[side]) : 0;
    term step = steps[!steps[0]];
    bool is_root = j->is_within_state && t.scope == j->first_id;
    int64_t distance = 0;
    if (!step && is_root && !objects[0]->linkage && !objects[1]->linkage &&
        state_distance(s, t.sides[1], t.sides[0], &distance) && distance)
        step = term_constant(j->terms, (uint64_t)distance, term_width(j->terms, t.sides[0]));
    if (!step)
        return false;
    unsigned width = term_width(j->terms, step);
    uint64_t factor = term_at(j->terms, step)->value;
    task origins = {.scope = result->owner, .destination = t.destination};
    bool fits = term_is_constant(j->terms, step) && (is_root || !result->owner);
    for (int side = 0; side < 2 && fits; side++) {
        const object *o = objects[side];
        term origin = t.sides[side];
        if (o && o->linkage && o->position)
            origin = term_add_scaled(j->terms, origin,
                                     term_resize(j->terms, o->position, width, true), -factor);
        fits = !term_has(j->terms, origin, TERM_HAS_LOCAL | TERM_HAS_BASE) &&
               (!o || !o->linkage || steps[side]);
        origins.sides[side] = origin;
    }
    if (fits && is_root) {
        term length = objects[0]->linkage ? objects[0]->length : state_number(s, 1);
        term next = length ? term_add_scaled(j->terms, origins.sides[0],
                                             term_resize(j->terms, length, width, true), factor)
                           : 0;
        fits = next && state_knows_equal(s, next, origins.sides[1]);
        origins.sides[1] = origins.sides[0];
    }
    for (int side = 0; side < 2 && !fits; side++)
        j->widens_data[side] |= steps[side] != 0;
    if (!fits)
        return false;
    result->position = term_symbol(j->terms, UINT32_MAX, t.scope, s->world->width, 0);
    uint32_t dimension_count = j->dimensions.count;
    joiner_add_number(
        j, origins,
        term_scale(j->terms, term_resize(j->terms, result->position, width, true), factor));
    /* An empty segment's origin is free, so it follows whatever the other numbers settle on. */
    if (j->dimensions.count > dimension_count && (!origins.sides[0] || !origins.sides[1]))
        vec_last(&j->dimensions).rank += 2;
    return true;
}
