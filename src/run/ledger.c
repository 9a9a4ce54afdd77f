/* A longer turn nearly always finds what a shorter one did. If not, the shorter one stands. */
#include "run/ledger.h"

static uint64_t key_of(const program_plan *plan, uint32_t entry)
{
    return (uint64_t)(uintptr_t)plan ^ (uint64_t)entry << 44;
}

account *find_account(const ledger *ledger, const program_plan *plan, uint32_t entry)
{
    uint64_t place = map_get(&ledger->places, key_of(plan, entry));
    return place ? &ledger->accounts.items[place - 1] : NULL;
}

const report_entry *best_entry(const account *of)
{
    return of->best.entries.items;
}

void enter_answer(ledger *ledger, const program_plan *plan, uint32_t entry, answer_state state,
                  report part)
{
    if (!find_account(ledger, plan, entry)) {
        vec_push(&ledger->accounts, (account){plan, entry, .has_turn = true});
        map_put(&ledger->places, key_of(plan, entry), ledger->accounts.count);
    }
    account *own = find_account(ledger, plan, entry);
    /* A file may have changed between two turns. */
    if (best_entry(own) && strcmp(best_entry(own)->name, part.entries.items->name) != 0)
        return;
    if (state == ANSWER_SO_FAR && part.entries.items->verdict != VERDICT_UNSAFE)
        return;
    ledger->has_answer |= state != ANSWER_AWAITED;
    own->state = state;
    own->latest = part;
}

static uint32_t count_findings(const report *part)
{
    return count_confirmed(part, STATUS_NEW);
}

static bool replaces_best(const account *own)
{
    if (!best_entry(own))
        return true;
    if (own->state != ANSWER_FINAL)
        return own->state == ANSWER_SO_FAR &&
               count_findings(&own->latest) > count_findings(&own->best);
    return count_findings(&own->latest) >= count_findings(&own->best);
}

void close_turn(ledger *ledger, const program_plan *plan, const char *why_unfinished)
{
    vec_each (own, &ledger->accounts) {
        if (own->plan != plan || !own->has_turn)
            continue;
        report_entry *latest = own->latest.entries.items;
        if (latest && own->state == ANSWER_AWAITED)
            latest->reason = why_unfinished;
        own->has_advanced =
            latest &&
            (!best_entry(own) || latest->stats.instructions > best_entry(own)->stats.instructions ||
             count_findings(&own->latest) > count_findings(&own->best));
        double seconds = own->best.analysis_seconds + own->latest.analysis_seconds;
        if (latest && replaces_best(own))
            own->best = own->latest;
        own->best.analysis_seconds = seconds;
        own->latest = (report){0};
        own->has_turn = false;
    }
}

void ledger_free(ledger *ledger)
{
    vec_free(&ledger->accounts);
    map_free(&ledger->places);
}
