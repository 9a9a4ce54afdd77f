/* An attempt may never end, so its forerunner gives the core up after some times the work that the
 * search has done so far. The next one for that attempt then gets further. */
#include "search/forerunners.h"

#include <sys/resource.h>

enum { LEAD = 2, TURN = 1000000, LOWEST_PRIORITY = 19 };

typedef struct errand {
    portfolio *abstract;
    attempt *chosen;
} errand;

/* It may be for nothing, so it takes no time from other programs. It ends without a message if the
 * attempt and its refinements fail. */
static void run_ahead(void *context, int channel)
{
    const errand *task = context;
    portfolio *abstract = task->abstract;
    analysis *analysis = abstract->analysis;
    search_options options = *analysis->options;
    options.log = NULL;
    analysis->options = &options;
    analysis->listener = &silent_listener;
    analysis->logs_states = false;
    analysis->outcome.stats = (entry_stats){0};
    setpriority(PRIO_PROCESS, 0, LOWEST_PRIORITY);
    abstract->attempts.items[0] = task->chosen;
    abstract->attempts.count = 1;
    task->chosen->has_successor = true;
    uint64_t end = (1 + LEAD) * analysis->world.work;
    bool is_settled = false;
    while (!is_settled && analysis->world.work < end) {
        is_settled = portfolio_run(abstract, TURN);
        if (analysis_rules_out_proof(analysis) ||
            (!is_settled && (!abstract->attempts.count || analysis_is_cut_off(analysis))))
            return;
    }
    search_outcome outcome = {.verdict = is_settled ? VERDICT_SAFE : VERDICT_UNKNOWN,
                              .stats = analysis->outcome.stats};
    if (is_settled)
        analysis_add_sentences(analysis, &outcome);
    else
        options.examined = NULL;
    send_outcome(channel, &outcome, &options);
}

/* Of two that have waited as long, the later is the finer. */
static attempt *longest_waiting(const forerunners *all, const portfolio *abstract)
{
    attempt *best = NULL;
    vec_each (other, &abstract->attempts) {
        const forerunner *last = &all->items[(*other)->number];
        if (!last->helper.process && last->started_at != UINT64_MAX &&
            (!best || last->started_at <= all->items[best->number].started_at))
            best = *other;
    }
    return best;
}

void forerunners_start(forerunners *all, portfolio *abstract)
{
    analysis *analysis = abstract->analysis;
    vec_resize(all, abstract->attempts_made);
    for (errand task = {.abstract = abstract}; (task.chosen = longest_waiting(all, abstract));) {
        forerunner *next = &all->items[task.chosen->number];
        if (!helper_start(&next->helper, analysis->options, run_ahead, &task))
            return;
        next->started_at = analysis->world.work;
        analysis_log(analysis, "a process runs ahead with the search at level %u",
                     task.chosen->search.precision.level + 1);
    }
}

bool forerunners_have_proof(forerunners *all, analysis *analysis)
{
    bool has_proof = false;
    for (uint32_t i = 0; i < all->count && !has_proof; i++) {
        forerunner *own = &all->items[i];
        text message = {0};
        helper_status status =
            own->helper.process ? helper_receive(&own->helper, false, &message) : HELPER_IS_BUSY;
        if (status == HELPER_HAS_SENT) {
            search_outcome outcome = read_outcome(&message, analysis->options);
            has_proof = outcome.verdict == VERDICT_SAFE;
            outcome_absorb(&analysis->outcome, &outcome);
            vec_free(&message);
        }
        if (status == HELPER_IS_GONE)
            own->started_at = UINT64_MAX;
        if (status != HELPER_IS_BUSY)
            helper_stop(&own->helper);
    }
    if (has_proof)
        analysis_log(analysis, "a process that ran ahead has reached a fixed point");
    return has_proof;
}

void forerunners_stop(forerunners *all)
{
    vec_each (own, all)
        helper_stop(&own->helper);
    vec_free(all);
}
