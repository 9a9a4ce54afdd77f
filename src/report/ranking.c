/* Only findings of one status, and all confirmed or all not, are shown as a group. So an accepted
 * finding never hides a new one. */
#include "report/ranking.h"

#include "base/map.h"

typedef struct standing {
    uint32_t rank, position;
} standing;

typedef struct ranked_finding {
    report_finding item;
    standing own, leader;
} ranked_finding;

/* The reports of earlier releases give neither a rank nor a group. */
static void complete(report_finding *item)
{
    finding *found = &item->finding;
    if (!found->group)
        found->group = item->fingerprint;
    if (!found->confirmed || found->rank != RANK_NONE)
        return;
    found->rank = RANK_ORDINARY;
    for (uint32_t i = 0; i < found->input_count; i++)
        if (found->inputs[i].kind == INPUT_ALLOCATION && found->inputs[i].value)
            found->rank = RANK_FAILED_ALLOCATION;
}

static int compare_standings(standing a, standing b)
{
    return a.rank != b.rank ? COMPARE(a.rank, b.rank) : COMPARE(a.position, b.position);
}

static int compare_ranked(const void *first, const void *second)
{
    const ranked_finding *a = first, *b = second;
    int order = compare_standings(a->leader, b->leader);
    return order ? order : compare_standings(a->own, b->own);
}

static void find_leaders(ranked_finding *all, uint32_t count, arena *arena)
{
    string_map leaders = {0};
    for (uint32_t i = 0; i < count; i++) {
        const report_finding *item = &all[i].item;
        const char *key = arena_format(arena, "%d %d %s", item->status, item->finding.confirmed,
                                       item->finding.group);
        uint64_t leader = string_map_get(&leaders, key);
        if (leader)
            all[i].leader = all[leader - 1].own;
        else
            string_map_put(&leaders, key, i + 1);
        all[i].item.follows = leader != 0;
    }
    string_map_free(&leaders);
}

void rank_findings(report *report)
{
    uint32_t count = report->findings.count;
    arena scratch = {0};
    ranked_finding *all = arena_array(&scratch, ranked_finding, count + 1);
    for (uint32_t i = 0; i < count; i++) {
        report_finding *item = &report->findings.items[i];
        complete(item);
        standing own = {item->finding.confirmed ? item->finding.rank : UINT32_MAX, i};
        all[i] = (ranked_finding){*item, own, own};
    }
    qsort(all, count, sizeof *all, compare_ranked);
    find_leaders(all, count, &scratch);
    qsort(all, count, sizeof *all, compare_ranked);
    for (uint32_t i = 0; i < count; i++)
        report->findings.items[i] = all[i].item;
    arena_free(&scratch);
}

uint32_t count_followers(const report *report, const report_finding *leader)
{
    const report_finding *next = leader + 1;
    while (next < report->findings.items + report->findings.count && next->follows)
        next++;
    return (uint32_t)(next - leader - 1);
}

const char *rank_in_words(finding_rank rank)
{
    return rank == RANK_HUGE_SIZE           ? "needs a block of more than 2 GiB"
           : rank == RANK_FAILED_ALLOCATION ? "needs a failed allocation"
                                            : "needs only ordinary input";
}
