/* Each entry is a result of a join, even if only of a state with itself, since only those can
 * cover. */
#include "search/abstract/table.h"

#include "smg/join/fingerprint.h"

enum { WIDENING_LIMIT = 60, ENTRY_LIMIT = 3000, MANY_LISTS = 4, CAREFUL_ENTRIES = 40 };
enum { FLAG_PATIENCE = 12, VISITS_BEFORE_WIDENING = 12 };

bool table_is_crowded(const table *states, const precision *precision)
{
    return states->live_count >= 4 * precision->shape_patience + 64;
}

bool holds_many_lists(const precision *precision, const state *s)
{
    uint32_t count = 0;
    each_object (o, s)
        count += o->linkage && !o->owner && o->exit == s->world->zero && !o->minimum_length;
    return !precision->level && count >= MANY_LISTS;
}

/* Entries of other shapes would not go away if flags were given up. */
static uint32_t count_alike(const table *states, const state *s)
{
    uint64_t fingerprint = state_fingerprint(s);
    uint32_t count = 0;
    vec_each (entry, &states->entries)
        count += entry->state && entry->fingerprint == fingerprint;
    return count;
}

static join_policy policy_for(const table *states, const precision *precision, const state *s)
{
    const ir_function *function = vec_last(&s->frames).at->function;
    join_policy policy = precision->fold.join;
    policy.reach = JOIN_ALIKE;
    if (states->live_count >= precision->shape_patience)
        policy.reach = states->live_count >= 2 * precision->shape_patience + 12 ? JOIN_OPTIONAL
                                                                                : JOIN_SEGMENTS;
    if (holds_many_lists(precision, s))
        policy.reach = JOIN_OPTIONAL;
    if (table_is_crowded(states, precision))
        policy.reach = JOIN_FORGET;
    policy.keeps_constants = states->live_count < precision->constant_patience;
    policy.keeps_zeros = policy.keeps_zeros && states->live_count < 2 * precision->shape_patience;
    policy.keeps_flags =
        policy.keeps_flags && (function->is_model || !table_is_crowded(states, precision));
    if (policy.keeps_flags && states->live_count >= FLAG_PATIENCE) {
        uint32_t alike = count_alike(states, s);
        policy.mixes_outer_flags = alike >= FLAG_PATIENCE;
        policy.keeps_flags = alike < FLAG_PATIENCE || function->is_model;
    }
    policy.keeps_terminators = !states->widens && states->live_count < FLAG_PATIENCE;
    policy.thresholds = function->compared_constants;
    policy.threshold_count = function->compared_constant_count;
    return policy;
}

static bool covers(const state *old, const state *new, join_policy policy)
{
    policy.reach = JOIN_COVER;
    return old && state_join(old, new, &policy, NULL) == JOIN_COVERED;
}

static void remove_covered(table *states, uint32_t index, const join_policy *policy)
{
    for (uint32_t i = 0; i < states->entries.count; i++) {
        table_entry *other = &states->entries.items[i];
        if (i != index && other->state &&
            covers(states->entries.items[index].state, other->state, *policy)) {
            state_free(other->state);
            other->state = NULL;
            states->live_count--;
        }
    }
}

/* What grows from one visit of a loop to the next is for an outer loop to widen, which knows its
 * bounds. */
static int64_t try_joins(table *states, analysis *analysis, state *s, join_policy policy,
                         bool enters_loop)
{
    for (uint32_t i = states->entries.count; i-- > 0;) {
        table_entry *entry = &states->entries.items[i];
        state *joined = NULL;
        bool is_early =
            entry->runs < states->delay || (enters_loop && entry->visits < VISITS_BEFORE_WIDENING);
        policy.widening = states->widens && !is_early ? entry->widenings + 1 : 0;
        join_outcome outcome =
            entry->state ? state_join(entry->state, s, &policy, &joined) : JOIN_FAILED;
        if (outcome == JOIN_COVERED)
            return TABLE_COVERED;
        if (outcome == JOIN_FAILED)
            continue;
        analysis->outcome.stats.joins++;
        state_free(entry->state);
        entry->state = joined;
        entry->widenings += !is_early;
        entry->visits += enters_loop;
        if (states->widens && entry->widenings > WIDENING_LIMIT)
            s->abandoned = "the numbers of this loop do not settle";
        return i;
    }
    return TABLE_FAILED;
}

int64_t table_add(table *states, analysis *analysis, const precision *precision, state *s,
                  bool enters_loop)
{
    join_policy policy = policy_for(states, precision, s);
    for (uint32_t i = states->entries.count; i-- > 0;)
        if (covers(states->entries.items[i].state, s, policy))
            return TABLE_COVERED;
    /* While that is cheap, the join that loses least is tried first. */
    join_policy careful = policy;
    careful.reach = JOIN_ALIKE;
    int64_t index = states->live_count < CAREFUL_ENTRIES && policy.reach != JOIN_ALIKE
                        ? try_joins(states, analysis, s, careful, enters_loop)
                        : TABLE_FAILED;
    if (index == TABLE_FAILED)
        index = try_joins(states, analysis, s, policy, enters_loop);
    if (index == TABLE_FAILED) {
        state *canonical = states->live_count < ENTRY_LIMIT ? state_canonical(s, &policy) : NULL;
        if (!canonical) {
            s->abandoned =
                states->live_count < ENTRY_LIMIT
                    ? "a block is held only by a pointer that is split or mixed with others"
                    : "the heap takes too many shapes here";
            return TABLE_FAILED;
        }
        index = states->entries.count;
        vec_push(&states->entries, (table_entry){.state = canonical});
        states->live_count++;
    }
    if (index >= 0 && precision->fold.join.keeps_flags)
        states->entries.items[index].fingerprint =
            state_fingerprint(states->entries.items[index].state);
    if (index >= 0)
        remove_covered(states, (uint32_t)index, &policy);
    return s->abandoned ? TABLE_FAILED : index;
}

void table_free(table *states)
{
    vec_each (entry, &states->entries)
        state_free(entry->state);
    vec_free(&states->entries);
}
