/* Judges the objects that a finished walk took to be absent on one side. */
#include "smg/join/joiner.h"

enum { MUTUAL_INSERTIONS = 2 };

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
