/* Short paths come first, breadth first. After that the search serves each place of a fork in turn,
 * and dives from there: during one dive each place has a bias, so that loops run long. */
#include "search/exact.h"

#include "smg/union.h"

enum {
    BREADTH_FIRST_FORKS = 300,
    SLICE_WORK = 20000,
    REGION_WORK = 4000,
    REGION_DEPTH = 16,
    WAITING_LIMIT = 60000,
    PROBED_OBJECTS = 100,
    PROBE_STEPS = 16,
    DIVES_PER_SCOUT = 7,
    SCOUT_WORK = 1000,
};

typedef VEC(state *) state_list;

static uint64_t next_random(exact_search *x)
{
    return x->random = hash_mix(x->random, 0x2545f4914f6cdd1dU) + 1;
}

static void report(void *context, state *s, const fault *f)
{
    exact_search *x = context;
    if (s->inexact && x->doubt)
        return;
    if (analysis_confirm(x->analysis, s, f) == ANSWER_MAYBE && !x->doubt) {
        const char *why = s->inexact ? s->inexact : "no inputs were found for it";
        x->doubted_fault = fault_key(f);
        x->doubt = analysis_reason(x->analysis, s,
                                   arena_format(&x->analysis->world.arena,
                                                "a possible %s is not confirmed: %s",
                                                finding_kinds[f->kind].name, why));
    }
}

static void end_path(exact_search *x, state *s)
{
    analysis *a = x->analysis;
    const char *abandoned = s->abandoned;
    s->abandoned = NULL;
    if (!s->is_impossible)
        exec_collect_at_end(&a->executor, s);
    model witness = {0};
    answer is_real = abandoned && !a->obstacle ? state_witness(s, &witness) : ANSWER_NO;
    model_free(&witness);
    if (is_real == ANSWER_YES)
        a->obstacle = analysis_reason(a, s, abandoned);
    if (abandoned && !x->doubt && (is_real != ANSWER_NO || a->obstacle))
        x->doubt = analysis_reason(a, s, abandoned);
    state_free(s);
}

static uint64_t site_of(const state *s)
{
    const frame *top = &vec_last(&s->frames);
    const call_path *caller = top->caller;
    while (caller && caller->caller && caller->instruction->function->is_model)
        caller = caller->caller;
    return hash_mix(top->at->id, caller ? caller->instruction->id : 0);
}

static state *take(exact_search *x, path_class *c, uint32_t index)
{
    state *s = c->states.items[index];
    c->states.items[index] = index + 1 == c->states.count ? NULL : c->states.items[c->first];
    if (index + 1 == c->states.count)
        c->states.count--;
    else
        c->first++;
    if (2 * c->first >= c->states.count) {
        vec_remove(&c->states, 0, c->first);
        c->first = 0;
    }
    x->waiting--;
    return s;
}

static void wait_in_class(exact_search *x, state *s, uint64_t site)
{
    if (x->forks < BREADTH_FIRST_FORKS)
        site = 0;
    uint64_t *index = map_slot(&x->class_by_site, site);
    if (!*index) {
        vec_push(&x->classes, (path_class){0});
        *index = x->classes.count;
    }
    path_class *c = &x->classes.items[*index - 1];
    vec_push(&c->states, s);
    uint32_t count = c->states.count - c->first;
    x->waiting++;
    if (x->waiting > WAITING_LIMIT && (uint64_t)count * x->classes.count >= x->waiting) {
        state_free(take(x, c, c->first + (uint32_t)(next_random(x) % count)));
        x->doubt = x->doubt ? x->doubt : "there are too many paths to follow them all";
    }
}

static state *next_path(exact_search *x)
{
    path_class *c = NULL;
    do
        c = &x->classes.items[x->next_class++ % x->classes.count];
    while (c->first == c->states.count);
    uint64_t choice = x->forks < BREADTH_FIRST_FORKS ? 0 : next_random(x);
    uint32_t count = c->states.count - c->first;
    uint32_t offsets[] = {0, 0, count - 1, (uint32_t)((choice >> 8) % count)};
    return take(x, c, c->first + offsets[choice % 4]);
}

static bool is_at(const state *s, uint32_t depth, const ir_block *block)
{
    return s->frames.count == depth && vec_last(&s->frames).at == block->instructions;
}

static void advance(exact_search *x, state *s, state_list *successors, unsigned nesting);

/* Runs the arms of a branch to where they meet. What gets there with one shape becomes one state.
 */
static void run_to_meeting(exact_search *x, state_list *arms, uint32_t depth,
                           const ir_block *meeting, const state *common, state_list *successors,
                           unsigned nesting)
{
    uint64_t limit = x->analysis->world.work + REGION_WORK;
    uint32_t first = successors->count;
    state_list late = {0};
    while (arms->count) {
        state *s = vec_pop(arms);
        if (is_at(s, depth, meeting)) {
            bool is_united = false;
            for (uint32_t i = first; i < successors->count && !is_united; i++)
                is_united = state_unite(successors->items[i], s, common->facts, common->conditions);
            if (is_united)
                state_free(s);
            else
                vec_push(successors, s);
        } else if (x->analysis->world.work > limit || s->frames.count < depth) {
            vec_push(&late, s);
        } else {
            advance(x, s, arms, nesting + 1);
        }
    }
    vec_each (s, &late)
        vec_push(successors, *s);
    vec_free(&late);
}

/* Makes one step, or runs a whole branch, and appends the states that go on. */
static void advance(exact_search *x, state *s, state_list *successors, unsigned nesting)
{
    world *w = &x->analysis->world;
    const ir_instruction *at = vec_last(&s->frames).at;
    uint32_t depth = s->frames.count;
    uint32_t meeting = x->unites && at->opcode == IR_BRANCH && nesting < REGION_DEPTH
                           ? at->function->blocks[at->block].meeting
                           : IR_NONE;
    state common = {0};
    if (meeting != IR_NONE)
        common = (state){.facts = facts_share(s->facts), .conditions = s->conditions};
    step_result result = exec_step(&x->analysis->executor, s);
    state_list arms = {0};
    state_list *next = meeting != IR_NONE && w->forks.count ? &arms : successors;
    if (result == STEP_ENDED || result == STEP_RETURNED)
        end_path(x, s);
    else
        vec_push(next, s);
    vec_each (other, &w->forks) {
        /* The other arm has yet to take its branch, which must not count as a new one. */
        if (next == &arms && exec_step(&x->analysis->executor, *other) == STEP_ENDED)
            end_path(x, *other);
        else
            vec_push(next, *other);
    }
    w->forks.count = 0;
    if (arms.count)
        run_to_meeting(x, &arms, depth, &at->function->blocks[meeting], &common, successors,
                       nesting);
    vec_free(&arms);
    facts_release(common.facts);
}

static uint32_t pick(exact_search *x, uint64_t dive, uint64_t site, const ir_instruction *at,
                     uint32_t count)
{
    /* In some dives all places lean the same way. */
    bool is_uniform = (dive >> 24) % 4 == 0;
    uint64_t bias = is_uniform ? (dive >> 26) << 8 | 1 : hash_mix(dive, site) >> 8;
    uint64_t luck = next_random(x) >> 8;
    /* Most errors need many allocations that succeed, and at most one that fails. */
    if (at->opcode == IR_PRIMITIVE && at->primitive == IR_PRIMITIVE_ALLOCATION_FAILS)
        return 0;
    bool is_sticky = bias % 4 != 0 && luck % (dive % 2 ? 1024 : 16) != 0;
    return (uint32_t)((is_sticky ? bias >> 8 : luck >> 16) % count);
}

/* A large state is costly to keep, and many end at once, as after a failed allocation. */
static void probe_and_wait(exact_search *x, state *s, uint64_t site)
{
    state_list next = {0};
    vec_push(&next, s);
    for (int left = s->objects.count > PROBED_OBJECTS ? PROBE_STEPS : 0;
         left > 0 && next.count == 1; left--) {
        s = vec_pop(&next);
        advance(x, s, &next, 0);
    }
    vec_each (waiting, &next)
        wait_in_class(x, *waiting, site);
    vec_free(&next);
}

static void dive(exact_search *x, state *s)
{
    static const uint32_t depths[] = {2, 8, 8, 32, 32, 128, 128, 1024};
    world *w = &x->analysis->world;
    uint64_t seed = next_random(x) >> 8;
    uint32_t forks_left =
        x->forks < BREADTH_FIRST_FORKS ? 0 : depths[(seed >> 16) % COUNT_OF(depths)];
    uint64_t limit = w->work + SLICE_WORK + 64 * (uint64_t)forks_left;
    state_list next = {0};
    while (s) {
        const ir_instruction *at = vec_last(&s->frames).at;
        next.count = 0;
        advance(x, s, &next, 0);
        s = next.count ? next.items[0] : NULL;
        if (next.count == 1 && w->work < limit)
            continue;
        x->forks += next.count > 1;
        uint64_t site = next.count ? site_of(vec_last(&next)) : 0;
        bool goes_on = next.count > 1 && w->work < limit && forks_left-- > 0;
        uint32_t chosen = goes_on ? pick(x, seed, site, at, next.count) : UINT32_MAX;
        for (uint32_t i = 0; i < next.count; i++)
            if (i != chosen)
                probe_and_wait(x, next.items[i], site + MIN(i, 2) + 1);
        s = goes_on ? next.items[chosen] : NULL;
    }
    vec_free(&next);
}

/* Follows one path from the very start, and leaves the others to the search proper. No waiting path
 * may have the long prefix that an error needs. */
static void scout(exact_search *x)
{
    world *w = &x->analysis->world;
    uint64_t seed = next_random(x) >> 8;
    uint64_t limit = w->work + ((uint64_t)SCOUT_WORK << (seed >> 32) % 5);
    state_list next = {0};
    vec_push(&next, analysis_start(x->analysis, true));
    while (next.count && w->work < limit) {
        state *s = vec_pop(&next);
        const ir_instruction *at = vec_last(&s->frames).at;
        advance(x, s, &next, 0);
        if (next.count < 2)
            continue;
        uint32_t chosen = pick(x, seed, site_of(vec_last(&next)), at, next.count);
        s = next.items[chosen];
        next.items[chosen] = NULL;
        while (next.count)
            state_free(vec_pop(&next));
        vec_push(&next, s);
    }
    if (next.count)
        end_path(x, next.items[0]);
    vec_free(&next);
}

void exact_init(exact_search *x, analysis *a, bool unites)
{
    *x = (exact_search){.analysis = a, .unites = unites};
    wait_in_class(x, analysis_start(a, true), 0);
}

bool exact_run(exact_search *x, uint64_t work)
{
    analysis *a = x->analysis;
    a->executor.report = report;
    a->executor.context = x;
    uint64_t start = a->world.work;
    uint64_t repaid = MIN(work, x->debt);
    work -= repaid;
    x->debt -= repaid;
    while (x->waiting && a->world.work - start < work && !analysis_is_cut_off(a))
        if (!x->unites && x->forks >= BREADTH_FIRST_FORKS && next_random(x) % DIVES_PER_SCOUT == 0)
            scout(x);
        else
            dive(x, next_path(x));
    x->debt += a->world.work - start - MIN(work, a->world.work - start);
    a->result.stats.exact_steps += a->world.work - start;
    return x->waiting > 0;
}

void exact_free(exact_search *x)
{
    vec_each (c, &x->classes) {
        for (uint32_t i = c->first; i < c->states.count; i++)
            state_free(c->states.items[i]);
        vec_free(&c->states);
    }
    vec_free(&x->classes);
    map_free(&x->class_by_site);
}
