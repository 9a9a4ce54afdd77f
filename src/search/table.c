#include "search/table.h"

enum { WIDENING_LIMIT = 60, ENTRY_LIMIT = 3000, MANY_LISTS = 4, CAREFUL_ENTRIES = 40 };

bool table_is_crowded(const table *t, const precision *p)
{
    return t->live_count >= 4 * p->shape_patience + 64;
}

bool holds_many_lists(const precision *p, const state *s)
{
    uint32_t count = 0;
    vec_each (o, &s->objects)
        count += *o && (*o)->linkage && !(*o)->owner && (*o)->exit == s->world->zero &&
                 !(*o)->minimum_length;
    return !p->level && count >= MANY_LISTS;
}

static join_policy policy_for(const table *t, const precision *p, const state *s)
{
    const ir_function *function = vec_last(&s->frames).at->function;
    join_policy policy = p->fold.join;
    policy.reach = JOIN_ALIKE;
    if (t->live_count >= p->shape_patience)
        policy.reach = t->live_count >= 2 * p->shape_patience + 12 ? JOIN_OPTIONAL : JOIN_SEGMENTS;
    if (holds_many_lists(p, s))
        policy.reach = JOIN_OPTIONAL;
    if (table_is_crowded(t, p))
        policy.reach = JOIN_FORGET;
    policy.keeps_constants = t->live_count < p->constant_patience;
    policy.keeps_zeros = policy.keeps_zeros && t->live_count < 2 * p->shape_patience;
    policy.thresholds = function->compared_constants;
    policy.threshold_count = function->compared_constant_count;
    return policy;
}

static bool covers(const state *old, const state *new, join_policy policy)
{
    policy.reach = JOIN_COVER;
    return old && state_join(old, new, &policy, NULL) == JOIN_COVERED;
}

static void remove_covered(table *t, uint32_t index, const join_policy *policy)
{
    for (uint32_t i = 0; i < t->entries.count; i++) {
        table_entry *other = &t->entries.items[i];
        if (i != index && other->state &&
            covers(t->entries.items[index].state, other->state, *policy)) {
            state_free(other->state);
            other->state = NULL;
            t->live_count--;
        }
    }
}

static int64_t try_joins(table *t, analysis *a, state *s, join_policy policy)
{
    for (uint32_t i = t->entries.count; i-- > 0;) {
        table_entry *entry = &t->entries.items[i];
        state *joined = NULL;
        policy.widening = t->widens ? entry->widenings + 1 : 0;
        join_outcome outcome =
            entry->state ? state_join(entry->state, s, &policy, &joined) : JOIN_FAILED;
        if (outcome == JOIN_COVERED)
            return TABLE_COVERED;
        if (outcome == JOIN_FAILED)
            continue;
        a->result.stats.joins++;
        state_free(entry->state);
        entry->state = joined;
        entry->widenings++;
        if (t->widens && entry->widenings > WIDENING_LIMIT)
            s->abandoned = "the numbers of this loop do not settle";
        return i;
    }
    return TABLE_FAILED;
}

int64_t table_add(table *t, analysis *a, const precision *p, state *s)
{
    join_policy policy = policy_for(t, p, s);
    for (uint32_t i = t->entries.count; i-- > 0;)
        if (covers(t->entries.items[i].state, s, policy))
            return TABLE_COVERED;
    /* While that is cheap, the join that loses least is tried first. */
    join_policy careful = policy;
    careful.reach = JOIN_ALIKE;
    int64_t index = t->live_count < CAREFUL_ENTRIES && policy.reach != JOIN_ALIKE
                        ? try_joins(t, a, s, careful)
                        : TABLE_FAILED;
    if (index == TABLE_FAILED)
        index = try_joins(t, a, s, policy);
    if (index == TABLE_FAILED) {
        state *canonical = t->live_count < ENTRY_LIMIT ? state_canonical(s, &policy) : NULL;
        if (!canonical) {
            s->abandoned =
                t->live_count < ENTRY_LIMIT
                    ? "a block is held only by a pointer that is split or mixed with others"
                    : "the heap takes too many shapes here";
            return TABLE_FAILED;
        }
        index = t->entries.count;
        vec_push(&t->entries, (table_entry){.state = canonical});
        t->live_count++;
    }
    if (index >= 0)
        remove_covered(t, (uint32_t)index, &policy);
    return s->abandoned ? TABLE_FAILED : index;
}

void table_free(table *t)
{
    vec_each (entry, &t->entries)
        state_free(entry->state);
    vec_free(&t->entries);
}
