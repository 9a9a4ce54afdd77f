/* The errors that matter most are looked for first, each kind in a run of its own: those on
 * ordinary input, then those after a failed allocation, then those that need a huge size. So one of
 * the later kinds never uses up the time for an earlier one. */
#include "env/library/hunt.h"

#include "env/client/runs.h"
#include "env/library/client/client.h"
#include "explain/verify.h"

enum { LARGEST_LEAST_SHARE = 30 };

typedef struct stage_run {
    const client_plan *plan;
    const entry_result *all; /* of the runs before */
    const map *is_hunted;
    const interim *early;
} stage_run;

/* What a destructor gets wrong without a failed allocation is that entry's own finding. */
static bool is_new_finding(const stage_run *run, const finding *found)
{
    return found->confirmed && !map_get(run->is_hunted, found->key) &&
           (!run->plan->stage.fails_allocations || found->rank == RANK_FAILED_ALLOCATION);
}

static void tell_with_earlier_findings(void *context, const entry_result *part)
{
    const stage_run *run = context;
    entry_result so_far = *run->all;
    so_far.arena = (arena){0};
    vec_unshare(&so_far.findings);
    bool has_news = false;
    vec_each (found, &part->findings) {
        finding worded = *found;
        if (!is_new_finding(run, found))
            continue;
        mention_sequence(&worded, &so_far.arena);
        add_finding(&so_far, &worded);
        has_news = true;
    }
    if (has_news)
        run->early->tell(run->early->context, &so_far);
    vec_free(&so_far.findings);
    arena_free(&so_far.arena);
}

static void run_client(interface *library, const client_plan *plan, search_options options,
                       entry_result *all, map *is_hunted, const interim *early)
{
    if (limits_reached(&options.limits))
        return;
    verify_request request = {
        .program = library->program,
        .harness = write_client(library, plan),
        .name = plan->subject->name,
        .only_confirms = true,
        .least_share = only_makes(plan) ? 0
                                        : MIN(plan->cast.calls.count * plan->cast.calls.count / 4,
                                              LARGEST_LEAST_SHARE),
        .has_preconditions = true,
        .subject = plan->subject->function};
    stage_run run = {plan, all, is_hunted, early};
    entry_result part =
        verify_and_tell(&request, &options, &(interim){tell_with_earlier_findings, &run});
    vec_each (found, &part.findings) {
        if (!is_new_finding(&run, found))
            continue;
        map_put(is_hunted, found->key, 1);
        mention_sequence(found, &part.arena);
        add_finding(all, found);
    }
    add_costs(all, &part);
}

static bool takes_size(const contract *call)
{
    for (const clause *c = call->clauses; c < call->clauses + call->count; c++)
        if (c->sizes_block || c->kind == CLAUSE_COUNT || c->kind == CLAUSE_STRING)
            return true;
    return false;
}

static bool has_feeder(const client_plan *plan)
{
    vec_each (call, &plan->cast.calls)
        if (*call != plan->subject && feeds_object_of(*call, plan->subject))
            return true;
    return false;
}

static bool grows_with_callbacks(const interface *library, const client_plan *plan)
{
    bool has_callback = false;
    vec_each (call, &plan->cast.calls)
        for (const clause *c = (*call)->clauses; c < (*call)->clauses + (*call)->count; c++)
            has_callback |= c->kind == CLAUSE_CALLBACK && c->callback == CALLBACK_PLAIN &&
                            c->type->target->target && !takes_object(*call);
    return has_callback && has_call(&plan->cast.calls, plan->subject) &&
           library->effects[plan->subject->function->index].allocates;
}

/* Most errors need no more than a new object and the entry, so those runs come first. Short
 * sequences come before long ones, which are harder to read. */
static const struct timed_stage {
    unsigned share; /* of the time */
    client_stage stage;
} stages[] = {
    {4, {REACH_ORDINARY, .calls = CALLS_THAT_MAKE}},
    {2, {REACH_ORDINARY, .calls = CALLS_THAT_MAKE, .fails_allocations = true}},
    {20, {REACH_ORDINARY, .calls = CALLS_THAT_FEED}},
    {3, {REACH_ORDINARY, .calls = CALLS_THAT_MAKE, .has_idle_callbacks = true}},
    {2, {REACH_ORDINARY, .most_steps = 5}},
    {3, {REACH_ORDINARY, .most_steps = 10}},
    {8, {REACH_ORDINARY, .calls = CALLS_OF_ALL_KINDS}},
    {3, {REACH_ORDINARY, .most_steps = 8, .fails_allocations = true}},
    {1, {REACH_LARGE, .calls = CALLS_THAT_MAKE}},
};

/* 0 if it could find nothing new. Globals alone are seldom what an error needs. */
static unsigned share_of(const interface *library, const client_plan *plan,
                         const struct timed_stage *run)
{
    const contract *subject = plan->subject;
    const client_stage *stage = &run->stage;
    bool may_fail =
        !plan->options->malloc_never_fails && library->effects[subject->function->index].allocates;
    if ((stage->fails_allocations && !may_fail) ||
        (stage->reach == REACH_LARGE && !takes_size(subject)) ||
        (stage->has_idle_callbacks && !grows_with_callbacks(library, plan)) ||
        (stage->calls == CALLS_THAT_FEED && !has_feeder(plan)) ||
        (stage->calls == CALLS_OF_ALL_KINDS && !plan->cast.calls.count))
        return 0;
    return run == stages && !takes_object(subject) ? 10 * run->share : run->share;
}

void hunt_errors(interface *library, client_plan plan, entry_result *result, const interim *early)
{
    map is_hunted = {0};
    unsigned left = 1;
    for (const struct timed_stage *run = stages; run < stages + COUNT_OF(stages); run++)
        left += share_of(library, &plan, run);
    for (const struct timed_stage *run = stages; run < stages + COUNT_OF(stages); run++) {
        unsigned share = share_of(library, &plan, run);
        if (!share)
            continue;
        search_options options = with_share_of_time(plan.options, (double)share / left);
        client_plan narrowed = plan;
        options.malloc_never_fails = !run->stage.fails_allocations;
        narrowed.stage = run->stage;
        if (only_makes(&narrowed) && !takes_object(plan.subject))
            narrowed.cast.calls.count = 0;
        run_client(library, &narrowed, options, result, &is_hunted, early);
        left -= share;
    }
    map_free(&is_hunted);
}
