/* Many entries may reach one fault, which is announced once. */
#include "run/herald.h"

#include "base/limits.h"
#include "report/triage.h"

static const double quiet_seconds = 0.5;

static void add_line(herald *herald, const report_finding *item)
{
    const finding *found = &item->finding;
    const char *heading = arena_format(&herald->arena, "%s: %s",
                                       short_place(herald->sources, &found->place, &herald->arena),
                                       finding_kinds[found->kind].name);
    if (string_map_get(&herald->known, heading))
        return;
    string_map_put(&herald->known, heading, 1);
    arena_push(&herald->arena, &herald->waiting,
               arena_format(&herald->arena, "%s: %s", heading, found->message));
}

void herald_hear(herald *herald, const report *part)
{
    if (!herald->listener->found || !part->findings.count)
        return;
    report sorted = {0};
    report_merge(&sorted, part);
    triage_findings(&sorted, herald->baseline, herald->sources);
    vec_each (item, &sorted.findings)
        if (item->finding.confirmed && item->status == STATUS_NEW)
            add_line(herald, item);
    arena_free(&sorted.arena);
}

void herald_announce(herald *herald)
{
    if (clock_seconds() < herald->start + quiet_seconds)
        return;
    vec_each (line, &herald->waiting)
        herald->listener->found(herald->listener->context, *line);
    herald->waiting.count = 0;
}

void herald_free(herald *herald)
{
    string_map_free(&herald->known);
    arena_free(&herald->arena);
}
