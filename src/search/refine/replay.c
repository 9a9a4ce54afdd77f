/* Forks other than branches are not recorded, so all their outcomes are followed, within a
 * budget. */
#include "search/refine/replay.h"

#include "search/confirm.h"

enum { REPLAY_WORK = 100000, WORK_PER_BRANCH = 200, BRANCH_LIMIT = 1 << 16, FREE_FORK_LIMIT = 3 };

typedef struct runner {
    state *state;
    uint32_t taken; /* how many of the branches */
    /* A model has asked whether this is a proof, and got another answer than on the alarm's path.
     * Up to the program's next branch, the models' own branches go either way. */
    bool is_free;
    uint32_t
        free_forks; /* since then; many of them mean a search, which the exact one does better */
} runner;

typedef struct replay {
    analysis *analysis;
    const precision *precision;
    VEC(const event *) branches; /* newest first */
    VEC(runner) runners;
    replay_outcome outcome;
} replay;

static void list_branches(replay *replay, const event *history)
{
    VEC(const event *) pending = {0};
    vec_push(&pending, history);
    while (pending.count && replay->branches.count < BRANCH_LIMIT) {
        const event *e = vec_pop(&pending);
        if (!e)
            continue;
        vec_push(&pending, e->earlier);
        if (e->kind == EVENT_SUMMARY)
            vec_push(&pending, e->other);
        else if (e->kind == EVENT_BRANCH)
            vec_push(&replay->branches, e);
    }
    vec_free(&pending);
}

static void report(void *context, state *s, const fault *f)
{
    replay *replay = context;
    replay->outcome.reaches_fault |=
        s->is_exact ? !s->inexact && analysis_confirm(replay->analysis, s, f) == ANSWER_YES
                    : state_witness(s, NULL) != ANSWER_NO;
}

static void count_nodes(replay *replay, const state *s)
{
    map counts = {0};
    each_object (o, s) {
        const ir_instruction *site = object_is_live_block(o) ? allocation_site(o) : NULL;
        uint64_t count = site ? ++*map_slot(&counts, site->id) : 0;
        replay->outcome.most_nodes = MAX(replay->outcome.most_nodes, (uint32_t)count);
    }
    map_free(&counts);
}

static void take_forks(replay *replay, runner *from)
{
    world *world = &replay->analysis->world;
    from->free_forks += from->is_free && world->forks.count;
    vec_each (other, &world->forks)
        vec_push(&replay->runners, (runner){*other, from->taken, from->is_free, from->free_forks});
    world->forks.count = 0;
}

/* Whether the instruction is a branch that must go the alarm's way. */
static bool is_guided(const replay *replay, runner *it, const ir_instruction *at)
{
    if (at->opcode == IR_PRIMITIVE &&
        (at->primitive == IR_PRIMITIVE_IS_PROOF || at->primitive == IR_PRIMITIVE_MAY_COPY))
        it->is_free |= it->state->is_exact;
    if (at->opcode != IR_BRANCH || (it->is_free && at->function->is_model))
        return false;
    uint32_t count = replay->branches.count;
    while (it->is_free && it->taken < count &&
           replay->branches.items[count - 1 - it->taken]->instruction->function->is_model)
        it->taken++;
    it->is_free = false;
    it->free_forks = 0;
    return true;
}

/* False once the runner leaves the way, or gets to its end. */
static bool step(replay *replay, runner *it)
{
    state *s = it->state;
    if (it->free_forks > FREE_FORK_LIMIT)
        return false;
    const ir_instruction *at = vec_last(&s->frames).at;
    bool is_branch = is_guided(replay, it, at);
    step_result result = STEP_ENDED;
    if (!is_branch || it->taken < replay->branches.count)
        result = exec_step(&replay->analysis->executor, s);
    take_forks(replay, it);
    if (result == STEP_ENDED || result == STEP_RETURNED) {
        if (!state_is_over(s))
            exec_collect(&replay->analysis->executor, s);
        take_forks(replay, it);
        return false;
    }
    if (is_branch) {
        const event *wanted = replay->branches.items[replay->branches.count - ++it->taken];
        if (wanted->instruction != at || wanted->number != s->events->number)
            return false;
    }
    const ir_instruction *next = vec_last(&s->frames).at;
    if (result == STEP_JUMPED && next->block <= at->block) {
        if (replay->precision)
            abstract_state(replay->analysis, replay->precision, s, false);
        else if (s->objects.count < BRANCH_LIMIT / 64)
            count_nodes(replay, s);
        take_forks(replay, it);
    }
    return true;
}

replay_outcome replay_alarm(analysis *analysis, const alarm_record *alarm,
                            const precision *precision)
{
    replay replay = {.analysis = analysis, .precision = precision};
    analysis->executor.report = report;
    analysis->executor.context = &replay;
    analysis->world.few_cells = precision ? precision->few_cells : 0;
    list_branches(&replay, alarm->branches);
    vec_push(&replay.runners, (runner){analysis_start(analysis, !precision), 0, false, 0});
    uint64_t limit =
        analysis->world.work + REPLAY_WORK + (uint64_t)WORK_PER_BRANCH * replay.branches.count;
    while (replay.runners.count) {
        runner it = vec_pop(&replay.runners);
        while (analysis->world.work < limit && !(precision && replay.outcome.reaches_fault) &&
               !analysis_is_cut_off(analysis) && step(&replay, &it))
            continue;
        state_free(it.state);
    }
    vec_free(&replay.branches);
    vec_free(&replay.runners);
    return replay.outcome;
}
