/* The bookkeeping of one walk: its tasks, which objects are still free to pair, and which values
 * the policy lets it forget. walk.c makes the decisions. */
#include "smg/join/joiner.h"

#include "smg/garbage.h"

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

bool joiner_may_forget(const joiner *j, int side, term value, bool other_is_foreign)
{
    address a;
    if (j->policy.references && term_has(j->terms, value, TERM_HAS_BASE))
        return false;
    if (!term_has(j->terms, value, TERM_HAS_BASE) || !term_address(j->terms, value, &a))
        return true;
    const object *o = state_object(j->sides[side], a.object);
    if (o->storage == STORAGE_ON_DEMAND && other_is_foreign)
        return !(o->flags & OBJECT_DEAD) &&
               (j->is_within_state || j->policy.reach >= JOIN_OPTIONAL);
    bool may = j->policy.reach == JOIN_FORGET && (!j->is_within_state || !object_is_live_block(o));
    j->sides[side]->world->has_lost_pointers |= may && !(o->flags & OBJECT_CONSTANT);
    return may;
}

bool joiner_is_outside(joiner *j, object_id id)
{
    const state *s = j->sides[0];
    if (!j->outside) {
        const pair *nodes = j->pairs.items;
        j->outside = allocate_zeroed(s->objects.count, 1);
        j->outside[nodes->sides[0]] = j->outside[nodes->sides[1]] = UINT8_MAX;
        mark_from_variables(s, j->outside);
        vec_each (value, &j->shared)
            mark_reachable(s, *value, j->outside);
    }
    return j->outside[id];
}

bool joiner_is_unpaired(joiner *j, int side, const address *a)
{
    if (!a->object || is_static(a->object) || j->images[side][a->object])
        return false;
    return !j->is_within_state ||
           (!j->images[1 - side][a->object] && !joiner_is_outside(j, a->object));
}
