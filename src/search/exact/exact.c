/* The order of the exact search. Short paths come first, breadth first. After that the search
 * dives: it takes a waiting path and follows it through many forks. During one dive each place
 * of a fork has a bias, so that loops run long. An error after a hundred rounds would never be
 * met by fair coins. */
#include "search/exact/exact.h"

#include "search/confirm.h"

enum {
    SLICE_WORK = 20000,
    PROBED_OBJECTS = 100,
    PROBE_STEPS = 16,
    FAR_PROBE_STEPS = 3000,
    FAR_PROBE_PATHS = 8,
    DIVES_PER_SCOUT = 7,
    DIVES_PER_SPRINT = 16,
    SCOUT_WORK = 1000,
    FEW_PATHS = 1000,
};

/* A path at the end of a step: it has made no choice, it has, or its allocation has failed. */
typedef enum path_kind { PATH_GOES_ON, PATH_FORKED, PATH_FAILED } path_kind;

static void report(void *context, state *s, const fault *f)
{
    exact_search *search = context;
    if (s->inexact && search->why_incomplete)
        return;
    if (analysis_confirm(search->analysis, s, f) == ANSWER_MAYBE && !search->why_incomplete) {
        search->unconfirmed_fault = fault_key(f);
        search->why_incomplete = analysis_keep(
            search->analysis, (cause){CAUSE_UNCONFIRMED_FAULT, own_place(s), f->kind, s->inexact});
    }
}

static uint64_t site_of(const state *s)
{
    const frame *top = &vec_last(&s->frames);
    const call_path *caller = top->caller;
    while (caller && caller->caller && caller->instruction->function->is_model)
        caller = caller->caller;
    return hash_mix(top->at->id, caller ? caller->instruction->id : 0);
}

static bool is_allocation(const ir_instruction *at)
{
    return at->opcode == IR_PRIMITIVE && at->primitive == IR_PRIMITIVE_ALLOCATION_FAILS;
}

static uint32_t pick(exact_search *search, uint64_t dive, uint64_t site, const ir_instruction *at,
                     uint32_t count)
{
    /* In some dives all places lean the same way. */
    bool is_uniform = (dive >> 24) % 4 == 0;
    uint64_t bias = is_uniform ? (dive >> 26) << 8 | 1 : hash_mix(dive, site) >> 8;
    uint64_t luck = exact_random(search) >> 8;
    /* Most errors need many allocations that succeed, and at most one that fails. */
    if (is_allocation(at))
        return 0;
    bool is_sticky = bias % 4 != 0 && luck % (dive % 2 ? 1024 : 16) != 0;
    return (uint32_t)((is_sticky ? bias >> 8 : luck >> 16) % count);
}

/* Runs the path depth first for so many steps, or until it has become more paths than these. What
 * is left of it waits. Returns whether nothing is. */
static bool probe_and_wait(exact_search *search, state *s, uint64_t site, unsigned steps,
                           uint32_t paths)
{
    state_list next = {0};
    vec_push(&next, s);
    for (; steps && next.count && next.count <= paths; steps--) {
        s = vec_pop(&next);
        exact_advance(search, s, &next, 0);
    }
    bool has_ended = !next.count;
    vec_each (waiting, &next)
        exact_wait(search, *waiting, site);
    vec_free(&next);
    return has_ended;
}

/* A large state is costly to keep, and many end at once. One whose allocation has failed may first
 * print a message, so it gets further, but ever more seldom if that does not end it. */
static void set_aside(exact_search *search, state *s, uint64_t site, path_kind kind)
{
    bool is_large = s->objects.count > PROBED_OBJECTS;
    if (!is_large || kind == PATH_GOES_ON) {
        exact_wait(search, s, site);
    } else if (kind == PATH_FORKED || search->probes_to_skip) {
        search->probes_to_skip -= kind == PATH_FAILED;
        probe_and_wait(search, s, site, PROBE_STEPS, 1);
    } else {
        bool has_ended = probe_and_wait(search, s, site, FAR_PROBE_STEPS, FAR_PROBE_PATHS);
        search->vain_probes = has_ended ? 0 : search->vain_probes + 1;
        search->probes_to_skip = (UINT64_C(1) << MIN(search->vain_probes, 20)) - 1;
    }
}

static path_kind kind_of_path(const ir_instruction *at, uint32_t index, uint32_t count)
{
    if (count > 1 && !is_allocation(at))
        return PATH_FORKED;
    return index ? PATH_FAILED : PATH_GOES_ON;
}

static void dive(exact_search *search, state *s)
{
    static const uint32_t depths[] = {2, 8, 8, 32, 32, 128, 128, 1024};
    world *world = &search->analysis->world;
    uint64_t seed = exact_random(search) >> 8;
    uint32_t forks_left =
        search->forks < BREADTH_FIRST_FORKS ? 0 : depths[(seed >> 16) % COUNT_OF(depths)];
    uint64_t limit = world->work + SLICE_WORK + 64 * (uint64_t)forks_left;
    state_list next = {0};
    while (s) {
        /* It can confirm nothing, and following it to its end would no longer make a proof. */
        if (s->inexact && search->why_incomplete) {
            state_free(s);
            break;
        }
        s = exact_try_sprint(search, s);
        if (!s)
            break;
        const ir_instruction *at = vec_last(&s->frames).at;
        next.count = 0;
        exact_advance(search, s, &next, 0);
        s = next.count ? next.items[0] : NULL;
        if (next.count == 1 && world->work < limit)
            continue;
        search->forks += next.count > 1;
        search->choices += next.count > 1 && !is_allocation(at);
        if (next.count > 1)
            exact_note_fork(search);
        uint64_t site = next.count ? site_of(vec_last(&next)) : 0;
        bool goes_on = next.count > 1 && world->work < limit && forks_left-- > 0;
        uint32_t chosen = goes_on ? pick(search, seed, site, at, next.count) : UINT32_MAX;
        for (uint32_t i = 0; i < next.count; i++)
            if (i != chosen)
                set_aside(search, next.items[i], site + MIN(i, 2) + 1,
                          kind_of_path(at, i, next.count));
        s = goes_on ? next.items[chosen] : NULL;
    }
    vec_free(&next);
}

static state *first_state(const exact_search *search)
{
    state *s = analysis_start(search->analysis, true);
    s->is_read_alone = search->mode == EXACT_PLAIN;
    return s;
}

/* Follows one path from the very start, and leaves the others to the search proper. No waiting path
 * may have the long prefix that an error needs. */
static void scout(exact_search *search)
{
    world *world = &search->analysis->world;
    uint64_t seed = exact_random(search) >> 8;
    uint64_t limit = world->work + ((uint64_t)SCOUT_WORK << (seed >> 32) % 5);
    state_list next = {0};
    vec_push(&next, first_state(search));
    while (next.count && world->work < limit) {
        state *s = vec_pop(&next);
        const ir_instruction *at = vec_last(&s->frames).at;
        exact_advance(search, s, &next, 0);
        if (next.count < 2)
            continue;
        uint32_t chosen = pick(search, seed, site_of(vec_last(&next)), at, next.count);
        s = next.items[chosen];
        next.items[chosen] = NULL;
        while (next.count)
            state_free(vec_pop(&next));
        vec_push(&next, s);
    }
    if (next.count)
        exact_end_path(search, next.items[0]);
    vec_free(&next);
}

void exact_start(exact_search *search, analysis *analysis, exact_mode mode)
{
    *search = (exact_search){.analysis = analysis, .mode = mode, .status = EXACT_RUNNING};
    exact_wait(search, first_state(search), 0);
    exact_note_fork(search);
}

static bool has_paths(const exact_search *search)
{
    return search->waiting || search->sprints.count;
}

/* A sprint's slice is far longer than most dives, so it is picked seldom while others wait. */
static void follow_some_path(exact_search *search)
{
    if (search->sprints.count && (!search->waiting || exact_random(search) % DIVES_PER_SPRINT == 0))
        dive(search, exact_resume_sprint(search));
    else if (search->mode == EXACT_PLAIN && search->forks >= BREADTH_FIRST_FORKS &&
             !search->is_straight && exact_random(search) % DIVES_PER_SCOUT == 0)
        scout(search);
    else
        dive(search, exact_next_path(search));
}

void exact_run(exact_search *search, uint64_t work)
{
    analysis *analysis = search->analysis;
    analysis->executor.report = report;
    analysis->executor.context = search;
    uint64_t start = analysis->world.work;
    uint64_t repaid = MIN(work, search->debt);
    work -= repaid;
    search->debt -= repaid;
    uint64_t choices = search->choices;
    while (has_paths(search) && analysis->world.work - start < work &&
           !analysis_is_cut_off(analysis))
        follow_some_path(search);
    if (work)
        search->is_straight = search->choices == choices && has_paths(search) &&
                              search->waiting <= FEW_PATHS && !search->why_incomplete;
    search->debt += analysis->world.work - start - MIN(work, analysis->world.work - start);
    analysis->outcome.stats.exact_steps += analysis->world.work - start;
    if (!has_paths(search))
        search->status = EXACT_OUT_OF_PATHS;
}

void exact_free(exact_search *search)
{
    vec_each (class, &search->classes) {
        for (uint32_t i = class->first; i < class->states.count; i++)
            state_free(class->states.items[i]);
        vec_free(&class->states);
    }
    vec_each (run, &search->sprints)
        state_free(sprint_discard(*run));
    vec_free(&search->sprints);
    vec_free(&search->classes);
    map_free(&search->class_by_site);
}
