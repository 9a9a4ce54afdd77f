/* The order of a join's guesses. Tasks that need none go first: pointers to objects that are
 * already paired, and to two regions. Then segments are paired, and only then is an object taken
 * to be absent on one side. So by the time of a bold guess, as much as possible is fixed, and it
 * is seldom wrong. */
#include "smg/join/joiner.h"

/* Whether the segment leads to a last node that the other side's region matches better. */
static bool ends_later(joiner *j, int side, const object *segment, const object *region)
{
    address a;
    term ends[2];
    if (!segment->linkage || region->linkage || !term_address(j->terms, segment->exit, &a) ||
        !joiner_is_unpaired(j, side, &a) ||
        (j->policy.reach < JOIN_SEGMENTS && segment->minimum_length))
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
    if (try_references(j, t) || (j->is_within_state && try_sharing(j, t, at)) ||
        try_statics(j, t, at) || try_images(j, t, at))
        return true;
    object_id sides[] = {at[0].object, at[1].object};
    bool is_alone = !t->sides[0] || !t->sides[1];
    if (t->scope &&
        !(is_alone && !j->is_within_state && at[!t->sides[0]].target != TARGET_SUCCESSOR) &&
        try_successors(j, t, at))
        return true;
    if (joiner_is_unpaired(j, 0, &at[0]) && joiner_is_unpaired(j, 1, &at[1])) {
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
    int present = !t->sides[0];
    if (is_alone && joiner_is_unpaired(j, present, &at[present]) &&
        (t->scope || state_object(j->sides[present], sides[present])->kind == OBJECT_ELEMENT))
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
