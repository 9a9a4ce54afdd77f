/* The candidates of one link share their first_index, and so a shard, which lets each shard weigh
 * them alone. */
#include "run/candidates.h"

static bool has_finding(const report *part, const report_finding *wanted)
{
    const source_place *place = &wanted->finding.place;
    vec_each (item, &part->findings)
        if (item->finding.confirmed && item->finding.kind == wanted->finding.kind &&
            item->finding.place.line == place->line &&
            item->finding.place.column == place->column &&
            strcmp(item->finding.place.file, place->file) == 0 &&
            strcmp(item->entry, wanted->entry) == 0)
            return true;
    return false;
}

static bool is_in_every_candidate(const part_list *parts, const program_plan *plan,
                                  const report_finding *item)
{
    uint32_t count = 0;
    vec_each (other, parts)
        count += other->plan->first_index == plan->first_index && has_finding(&other->part, item);
    return !plan->doubt && count >= plan->candidate_count;
}

static void weigh_part(const part_list *parts, planned_part *own, arena *arena)
{
    const program_plan *plan = own->plan;
    bool has_real_finding = false;
    vec_each (item, &own->part.findings) {
        item->finding.confirmed =
            item->finding.confirmed && is_in_every_candidate(parts, plan, item);
        has_real_finding |= item->finding.confirmed;
        if (!item->finding.confirmed)
            item->reproducer = (reproducer){0};
    }
    vec_each (entry, &own->part.entries) {
        if (entry->verdict == VERDICT_UNSAFE ? has_real_finding : !plan->doubt)
            continue;
        entry->verdict = VERDICT_UNKNOWN;
        entry->reason = arena_string(arena, plan->doubt ? plan->doubt : plan->ambiguity);
    }
}

void weigh_candidates(part_list *parts, arena *arena)
{
    vec_each (part, parts)
        weigh_part(parts, part, arena);
}
