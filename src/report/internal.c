/* A proof of an entry covers every call that the entry makes. So a function is safe, as the library
 * uses it, if all entries that can reach it are, and on their conditions. */
#include "report/internal.h"

static bool holds_confirmed_finding(const report *report, const report_entry *entry)
{
    vec_each (item, &report->findings) {
        const source_place *place = &item->finding.place;
        if (item->finding.confirmed && strcmp(place->function, entry->name) == 0 &&
            strcmp(place->file, entry->file) == 0)
            return true;
    }
    return false;
}

static void add_missing(string_list *list, const string_list *more, arena *arena)
{
    vec_each (sentence, more) {
        bool is_known = false;
        vec_each (known, list)
            is_known |= strcmp(*known, *sentence) == 0;
        if (!is_known)
            arena_push(arena, list, *sentence);
    }
}

/* A project may have one name in several configurations, and all must be proved. */
static bool take_over_proofs(report *report, report_entry *entry, const char *caller)
{
    bool is_found = false;
    vec_each (other, &report->entries) {
        if (other->is_judged_by_callers || strcmp(other->name, caller) != 0)
            continue;
        if (other->verdict != VERDICT_SAFE)
            return false;
        is_found = true;
        add_missing(&entry->assumptions, &other->assumptions, &report->arena);
        add_missing(&entry->conditions, &other->conditions, &report->arena);
    }
    return is_found;
}

static void judge_by_proofs(report *report, report_entry *entry)
{
    entry->reason = NULL;
    entry->assumptions = entry->conditions = (string_list){0};
    vec_each (caller, &entry->callers) {
        if (take_over_proofs(report, entry, *caller))
            continue;
        entry->reason = arena_format(&report->arena, "%s calls it, and is not proved", *caller);
        entry->assumptions = entry->conditions = (string_list){0};
        break;
    }
    entry->verdict = entry->reason ? VERDICT_UNKNOWN : VERDICT_SAFE;
}

void judge_by_callers(report *report)
{
    vec_each (entry, &report->entries) {
        if (!entry->is_judged_by_callers)
            continue;
        if (holds_confirmed_finding(report, entry)) {
            entry->verdict = VERDICT_UNSAFE;
            entry->reason = NULL;
        } else if (entry->callers.count) {
            judge_by_proofs(report, entry);
        }
        if (report->is_whole)
            entry->callers.count = 0;
    }
}
