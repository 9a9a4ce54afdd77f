/* Objects that only one side has. A list on one side and NULL on the other join as a list that
 * may be empty; a block and NULL join as a 0/1 object, a segment of at most one node. This is
 * the boldest guess of a walk, so the finished result is judged once more for insertions that
 * make no sense together. */
#include "smg/join/joiner.h"

enum { MUTUAL_INSERTIONS = 2 };

/* Whether a region that only one side has can be a 0/1 object in front of the other's value. */
static bool may_be_optional(const joiner *j, int side, const object *o, term other,
                            const address *at)
{
    if (o->storage != STORAGE_HEAP || o->flags & OBJECT_DEAD || j->policy.reach < JOIN_SEGMENTS)
        return false;
    /* Whether an array exists goes with its count of cells, which the join could not tell. */
    if (j->policy.follows_cursors && !j->is_within_state && !o->owner && o->array_count &&
        j->policy.reach < JOIN_FORGET)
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

bool try_insertion(joiner *j, const task *t, const address at[2])
{
    int best = -1;
    uint32_t best_rank = UINT32_MAX;
    for (int side = 0; side < 2; side++) {
        if (!joiner_is_unpaired(j, side, &at[side]) ||
            !term_is_constant(j->terms, at[side].offset) || at[side].target >= TARGET_ALL ||
            term_has(j->terms, t->sides[1 - side], TERM_HAS_LOCAL))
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

/* An empty segment's address is its exit's, so a cycle of them would mean nothing. */
static bool has_empty_cycle(const joiner *j)
{
    vec_each (start, &j->pairs) {
        for (int end = 0; start->is_inserted && end < 2; end++) {
            const object *o = start->result;
            address a;
            for (uint32_t steps = 0; o->kind == OBJECT_SEGMENT && !o->minimum_length; steps++) {
                if (!term_address(j->terms, end ? o->back : o->exit, &a) || is_static(a.object) ||
                    a.object < j->first_id || a.target >= TARGET_ALL)
                    break;
                if (steps == j->pairs.count)
                    return true;
                o = joiner_pair(j, a.object)->result;
            }
        }
    }
    return false;
}

/* One side's list followed by the other's would grow with each join. */
static bool has_alternatives(const joiner *j)
{
    uint32_t inserted[2] = {0};
    vec_each (p, &j->pairs)
        inserted[!p->sides[0]] += p->is_inserted;
    if (MIN(inserted[0], inserted[1]) > MUTUAL_INSERTIONS)
        return true;
    vec_each (p, &j->pairs) {
        for (int end = 0; p->is_inserted && end < 2; end++) {
            address a;
            if (!term_address(j->terms, end ? p->result->back : p->result->exit, &a) ||
                is_static(a.object) || a.object < j->first_id)
                continue;
            const pair *next = joiner_pair(j, a.object);
            if (next->is_inserted && a.target < TARGET_ALL && !next->sides[0] != !p->sides[0])
                return true;
        }
    }
    return false;
}

/* A 0/1 object in front of an address was a good guess only if it leads there itself, or stands in
 * for a part of its owner. */
static bool has_stray_optional(const joiner *j)
{
    vec_each (p, &j->pairs) {
        const object *o = p->result;
        bool leads_on =
            !p->is_inserted || o->linkage->count || !term_has(j->terms, o->exit, TERM_HAS_BASE);
        vec_each (part, &o->spans)
            leads_on |= part->value == o->exit;
        address a;
        if (!leads_on && term_address(j->terms, o->exit, &a) && a.target == TARGET_ALL &&
            a.object >= j->first_id)
            leads_on = joiner_pair(j, a.object)->result->size != o->size;
        if (!leads_on)
            return true;
    }
    return false;
}

bool insertions_are_acceptable(const joiner *j)
{
    return !has_empty_cycle(j) && !has_alternatives(j) && !has_stray_optional(j);
}
