/* The first turn depends on the budget and not on the clock, so that the cache can answer it. */
#include "run/turns.h"

enum { SINGLE_ENTRY_SECONDS = 60, SHARED_ENTRY_SECONDS = 10, LONGEST_FIRST_TURN = 1, GROWTH = 4 };

/* A turn that is not this much longer than the last is not worth its start. */
static const double least_growth = 1.5;
/* The searches give up after a share of their time, so one that used this much might go on. */
static const double share_that_wants_more = 0.1;

typedef VEC(account *) account_list;

static double within_timeout(const options *options, double seconds)
{
    return options->timeout > 0 ? MIN(seconds, options->timeout) : seconds;
}

static double share_of(double seconds, const options *options, uint32_t entry_count)
{
    uint32_t rounds =
        entry_count > options->jobs ? (entry_count - 1) / MAX(options->jobs, 1) + 1 : 1;
    return seconds / rounds;
}

/* Entries that all run at once need no turns. */
static double first_seconds(const turn *turn, const options *options, uint32_t entry_count)
{
    uint32_t all = MAX(entry_count, turn->entry_count);
    if (all == entry_count && all <= options->jobs)
        return options->total_time;
    return MIN(share_of(options->total_time, options, all) / GROWTH, LONGEST_FIRST_TURN);
}

double seconds_of_turn(const turn *turn, const options *options, const program_plan *plan,
                       uint32_t entry_count)
{
    if (turn->seconds > 0)
        return turn->seconds;
    if (options->total_time > 0)
        return within_timeout(options, first_seconds(turn, options, entry_count));
    if (options->timeout > 0)
        return options->timeout;
    return entry_count == 1 && !plan->label ? SINGLE_ENTRY_SECONDS : SHARED_ENTRY_SECONDS;
}

double seconds_from_now(const turn *turn, const options *options, double seconds,
                        uint32_t entry_index, uint32_t entry_count)
{
    if (options->deadline <= 0)
        return seconds;
    uint32_t left = turn->entry_count - MIN(turn->entries_done, turn->entry_count);
    uint32_t rivals = turn->ledger ? 1 : MAX(left, entry_count) - entry_index;
    return MIN(seconds, MAX(share_of(options->deadline - clock_seconds(), options, rivals), 1e-3));
}

bool has_turn(const turn *turn, const program_plan *plan, uint32_t entry)
{
    const account *own = turn->ledger ? find_account(turn->ledger, plan, entry) : NULL;
    return !turn->ledger || (own && own->has_turn);
}

static bool wants_more_time(const account *own)
{
    const report_entry *entry = best_entry(own);
    if (!entry || entry->verdict == VERDICT_SAFE || entry->crashed)
        return false;
    return entry->stats.analysis_seconds >= share_that_wants_more * own->seconds ||
           (entry->reason && strstr(entry->reason, "raise --timeout"));
}

/* A verdict is worth more than a further finding. Among equals, those with the least code are the
 * likeliest to be finished. */
static int compare_prospects(const void *first, const void *second)
{
    const account *a = *(account *const *)first, *b = *(account *const *)second;
    int order = COMPARE(b->has_advanced, a->has_advanced);
    order = order ? order : COMPARE(best_entry(b)->verdict, best_entry(a)->verdict);
    order = order ? order : COMPARE(a->seconds, b->seconds);
    order = order ? order
                  : COMPARE(best_entry(a)->stats.instructions, best_entry(b)->stats.instructions);
    return order ? order : COMPARE(a, b);
}

/* The last turn takes all the time that is left. */
static double next_seconds(const options *options, double before, double available)
{
    return within_timeout(options,
                          available < before * GROWTH * (GROWTH - 1) ? available : before * GROWTH);
}

bool plan_next_turn(turn *turn, ledger *ledger, const options *options)
{
    account_list open = {0};
    double left = options->deadline - clock_seconds(), before = 0;
    vec_each (own, &ledger->accounts)
        if (options->total_time > 0 && wants_more_time(own) &&
            within_timeout(options, left) >= least_growth * own->seconds)
            vec_push(&open, own);
    if (!open.count)
        return false;
    qsort(open.items, open.count, sizeof *open.items, compare_prospects);
    uint32_t count = 0;
    for (; count < open.count; count++) {
        const account *next = open.items[count];
        double longest = MAX(before, next->seconds);
        if (count >= options->jobs && (share_of(left, options, count + 1) < 2 * longest ||
                                       next->has_advanced != open.items[0]->has_advanced))
            break;
        before = longest;
    }
    turn->ledger = ledger;
    turn->seconds_before = before;
    turn->seconds = next_seconds(options, before, share_of(left, options, count));
    for (uint32_t i = 0; i < count; i++) {
        open.items[i]->has_turn = true;
        open.items[i]->seconds = turn->seconds;
    }
    vec_free(&open);
    return true;
}
