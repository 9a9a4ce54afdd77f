#include "search/replay.h"

enum { REPLAY_WORK = 100000, WORK_PER_BRANCH = 200, BRANCH_LIMIT = 1 << 16 };

typedef struct runner {
    state *state;
    uint32_t taken; /* how many of the branches */
} runner;

typedef struct replay {
    analysis *analysis;
    const precision *precision;
    VEC(const event *) branches; /* newest first */
    VEC(runner) runners;
    replay_outcome outcome;
} replay;

static void list_branches(replay *r, const event *history)
{
    VEC(const event *) pending = {0};
    vec_push(&pending, history);
    while (pending.count && r->branches.count < BRANCH_LIMIT) {
        const event *e = vec_pop(&pending);
        if (!e)
            continue;
        vec_push(&pending, e->earlier);
        if (e->kind == EVENT_SUMMARY)
            vec_push(&pending, e->other);
        else if (e->kind == EVENT_BRANCH)
            vec_push(&r->branches, e);
    }
    vec_free(&pending);
}

static void report(void *context, state *s, const fault *f)
{
    replay *r = context;
    r->outcome.reaches_fault |=
        s->is_exact ? !s->inexact && analysis_confirm(r->analysis, s, f) == ANSWER_YES
                    : state_witness(s, NULL) != ANSWER_NO;
}

static void count_nodes(replay *r, const state *s)
{
    map counts = {0};
    vec_each (o, &s->objects) {
        const ir_instruction *site = *o && object_is_live_block(*o) ? allocation_site(*o) : NULL;
        uint64_t count = site ? ++*map_slot(&counts, site->id) : 0;
        r->outcome.most_nodes = MAX(r->outcome.most_nodes, (uint32_t)count);
    }
    map_free(&counts);
}

static void take_forks(replay *r, uint32_t taken)
{
    world *w = &r->analysis->world;
    vec_each (other, &w->forks)
        vec_push(&r->runners, (runner){*other, taken});
    w->forks.count = 0;
}

/* False once the runner leaves the way, or gets to its end. */
static bool step(replay *r, runner *it)
{
    state *s = it->state;
    const ir_instruction *at = vec_last(&s->frames).at;
    bool is_branch = at->opcode == IR_BRANCH;
    step_result result = STEP_ENDED;
    if (!is_branch || it->taken < r->branches.count)
        result = exec_step(&r->analysis->executor, s);
    take_forks(r, it->taken);
    if (result == STEP_ENDED || result == STEP_RETURNED) {
        if (!state_is_over(s))
            exec_collect(&r->analysis->executor, s);
        take_forks(r, it->taken);
        return false;
    }
    if (is_branch) {
        const event *wanted = r->branches.items[r->branches.count - ++it->taken];
        if (wanted->instruction != at || wanted->number != s->events->number)
            return false;
    }
    const ir_instruction *next = vec_last(&s->frames).at;
    if (result == STEP_JUMPED && next->block <= at->block) {
        if (r->precision)
            abstract_state(r->analysis, r->precision, s, false);
        else if (s->objects.count < BRANCH_LIMIT / 64)
            count_nodes(r, s);
        take_forks(r, it->taken);
    }
    return true;
}

replay_outcome replay_alarm(analysis *a, const alarm_record *alarm, const precision *p)
{
    replay r = {.analysis = a, .precision = p};
    a->executor.report = report;
    a->executor.context = &r;
    a->world.few_cells = p ? p->few_cells : 0;
    list_branches(&r, alarm->branches);
    vec_push(&r.runners, (runner){analysis_start(a, !p), 0});
    uint64_t limit = a->world.work + REPLAY_WORK + (uint64_t)WORK_PER_BRANCH * r.branches.count;
    while (r.runners.count) {
        runner it = vec_pop(&r.runners);
        while (a->world.work < limit && !(p && r.outcome.reaches_fault) &&
               !analysis_is_cut_off(a) && step(&r, &it))
            continue;
        state_free(it.state);
    }
    vec_free(&r.branches);
    vec_free(&r.runners);
    return r.outcome;
}
