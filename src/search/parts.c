/* Searches the whole program and, if that takes long, its independent parts one after another.
 * When one loop drives three lists between which no data flows, the states of the whole are
 * about the product of those of each list, and those of the parts only their sum. If all parts
 * are proved, so is the program. Only the whole yields findings, and it learns nothing from the
 * parts, so they can as well go on in a helper. */
#include "search/search.h"

#include "ir/parts.h"
#include "search/helper.h"
#include "search/scheduler.h"

#include <stdio.h>

enum {
    /* The parts start once the whole has had this much work. */
    SEPARATION_WORK = 100000,
    /* From then on they get this many times the work of the whole. */
    PARTS_SHARE = 3,
    FEW_PARTS = 8,
    /* Once that many are proved, the others most likely will be. */
    LIKELY_PARTS_SHARE = 32,
};

typedef struct separation {
    verify_request request; /* names the part whose turn it is */
    search_options options;
    const search_listener *listener;
    ir_parts parts;
    scheduler *current;
    uint64_t work;        /* of the parts that are proved */
    search_outcome proof; /* what they assumed */
    bool has_failed;
    double start;
    helper helper;
    bool has_had_helper, is_proved_by_helper;
} separation;

static bool is_proved(const separation *split)
{
    return split->is_proved_by_helper ||
           (!split->has_failed && split->request.part &&
            split->request.part == split->parts.count && !split->current);
}

static void log_part(const separation *split, const char *what)
{
    char line[80];
    (void)snprintf(line, sizeof line, "independent part %u of %u %s", split->request.part,
                   split->parts.count, what);
    if (split->options.log)
        split->options.log(split->options.log_context, line);
}

static void finish_part(separation *split)
{
    split->work += scheduler_work(split->current);
    search_outcome part = scheduler_finish(split->current);
    split->current = NULL;
    split->has_failed = part.verdict != VERDICT_SAFE;
    log_part(split, split->has_failed ? "is not proved" : "is proved");
    outcome_absorb(&split->proof, &part);
}

/* Each part passes through what the others share, so many parts may cost more than the whole. They
 * wait until they are allowed what the rest of them is likely to cost. */
static bool is_too_early(const separation *split, uint64_t work_limit)
{
    uint32_t done = split->request.part, left = split->parts.count - done;
    return done > FEW_PARTS && left > FEW_PARTS && split->work / done * left > work_limit;
}

static uint64_t share_of_parts(const separation *split, uint64_t work)
{
    return work * (split->request.part > FEW_PARTS ? LIKELY_PARTS_SHARE : PARTS_SHARE);
}

static void run_parts(separation *split, uint64_t work_limit)
{
    if (!split->parts.of) {
        split->parts = ir_find_parts(split->request.program, split->request.harness);
        split->request.parts = &split->parts;
        split->request.part_count = split->parts.count;
        split->has_failed = !split->parts.count;
    }
    while (!split->has_failed && !is_proved(split)) {
        if (!split->current && is_too_early(split, work_limit))
            return;
        if (!split->current) {
            split->request.part++;
            log_part(split, "starts");
            split->current = scheduler_new(&split->request, &split->options, split->listener);
        }
        if (split->work + scheduler_work(split->current) >= work_limit)
            return;
        if (!scheduler_run(split->current) || scheduler_rules_out_proof(split->current))
            finish_part(split);
    }
}

static void run_all_parts(void *context, int channel)
{
    separation *split = context;
    split->proof.stats = (entry_stats){0};
    if (split->options.log)
        split->options.log(split->options.log_context, "the parts go on in a process of their own");
    run_parts(split, UINT64_MAX);
    split->proof.verdict = is_proved(split) ? VERDICT_SAFE : VERDICT_UNKNOWN;
    send_outcome(channel, &split->proof, &split->options);
}

/* If the helper is lost, the parts go on here from where it took them over. */
static void hear_from_helper(separation *split, bool waits)
{
    text message = {0};
    helper_status status = helper_receive(&split->helper, waits, &message);
    if (status == HELPER_HAS_SENT) {
        search_outcome outcome = read_outcome(&message, &split->options);
        split->is_proved_by_helper = outcome.verdict == VERDICT_SAFE;
        split->has_failed = !split->is_proved_by_helper;
        outcome_absorb(&split->proof, &outcome);
        vec_free(&message);
    }
    if (status != HELPER_IS_BUSY)
        helper_stop(&split->helper);
}

/* Once the whole has nothing left to do, they have all the time. A helper can send no pictures. */
static void give_parts_a_turn(separation *split, uint64_t work_of_whole, bool whole_goes_on)
{
    if (whole_goes_on && !split->has_had_helper && !split->options.draws_invariants &&
        is_long_search(split->start))
        split->has_had_helper = helper_start(&split->helper, &split->options, run_all_parts, split);
    if (split->helper.process)
        hear_from_helper(split, !whole_goes_on);
    if (!split->helper.process)
        run_parts(split, whole_goes_on ? share_of_parts(split, work_of_whole) : UINT64_MAX);
}

/* An exit in one part leaves the blocks of the others allocated, which none of them would see.
 * The paths of a harness for a bounded checker are better followed whole. */
static bool may_separate(const verify_request *request, const search_options *options)
{
    return !request->only_confirms && options->searches != SEARCH_EXACT &&
           options->searches != SEARCH_POOLED && !(options->checks & CHECK_CLEANUP) &&
           (!request->program->has_harness_calls || options->searches == SEARCH_PARTS);
}

search_outcome search_harness(const verify_request *request, const search_options *options,
                              const search_listener *listener)
{
    scheduler *whole = scheduler_new(request, options, listener);
    separation split = {*request, *options, listener,
                        .has_failed = !may_separate(request, options)};
    split.start = clock_seconds();
    split.options.draws_traces = split.options.draws_plots = false;
    if (options->searches == SEARCH_PARTS && !split.has_failed)
        run_parts(&split, UINT64_MAX);
    for (bool goes_on = true; goes_on && !is_proved(&split);) {
        goes_on = scheduler_run(whole);
        if (!split.has_failed && !scheduler_is_settled(whole) &&
            !scheduler_rules_out_proof(whole) &&
            (!goes_on || scheduler_work(whole) >= SEPARATION_WORK))
            give_parts_a_turn(&split, scheduler_work(whole), goes_on);
        if (scheduler_rules_out_proof(whole))
            helper_stop(&split.helper);
    }
    helper_stop(&split.helper);
    bool has_proof = is_proved(&split);
    if (split.has_had_helper)
        split.options.log = NULL;
    if (split.current)
        finish_part(&split);
    search_outcome outcome = scheduler_finish(whole);
    if (has_proof) {
        outcome.verdict = VERDICT_SAFE;
        outcome.alarm = 0;
        outcome.is_proved_by_parts = true;
    } else {
        split.proof.assumptions.count = split.proof.conditions.count = 0;
    }
    outcome_absorb(&outcome, &split.proof);
    ir_free_parts(&split.parts);
    return outcome;
}
