/* Follows all paths depth first. Each time a path comes back to a loop's head, rounds.c tries to
 * make it stand for all later rounds; the path then ends when it comes back again. The search gives
 * up at the first fault that it can neither rule out nor confirm, and on a path that grows long,
 * and leaves those programs to the other searches. */
#include "search/exact/inductive.h"

#include "search/confirm.h"
#include "search/exact/rounds.h"

enum { MOST_CONDITIONS = 400 };

static void give_up(inductive_search *search, const state *s, const char *why)
{
    search->has_given_up = true;
    analysis_log(search->analysis, "the inductive search gives up: %s",
                 analysis_locate(search->analysis, s, why));
}

static void report(void *context, state *s, const fault *f)
{
    inductive_search *search = context;
    if (analysis_confirm(search->analysis, s, f) == ANSWER_MAYBE)
        give_up(search, s, finding_kinds[f->kind].name);
}

static void end_path(inductive_search *search, state *s)
{
    const char *abandoned = s->abandoned;
    s->abandoned = NULL;
    if (!s->is_impossible)
        exec_collect_at_end(&search->analysis->executor, s);
    model witness = {0};
    if (abandoned && state_witness(s, &witness) != ANSWER_NO)
        give_up(search, s, abandoned);
    model_free(&witness);
    state_free(s);
}

static void try_to_skip(inductive_search *search, inductive_path *path)
{
    const ir_instruction *head = vec_last(&path->state->frames).at;
    if (map_get(&search->unsuited_loops, head->id + 1))
        return;
    rounds_outcome outcome = skip_rounds(search->analysis, path->state);
    if (outcome == ROUNDS_UNSUITED)
        map_put(&search->unsuited_loops, head->id + 1, 1);
    if (outcome == ROUNDS_SKIPPED)
        *path = (inductive_path){path->state, head, path->state->frames.count};
}

static void advance(inductive_search *search, inductive_path path)
{
    world *world = &search->analysis->world;
    state *s = path.state;
    uint32_t block = vec_last(&s->frames).at->block;
    step_result result = exec_step(&search->analysis->executor, s);
    vec_each (other, &world->forks)
        vec_push(&search->paths, (inductive_path){*other, path.head, path.depth});
    world->forks.count = 0;
    bool has_ended = result == STEP_ENDED || result == STEP_RETURNED;
    loop_position position =
        path.head && !has_ended ? position_in_loop(s, result, path.head, path.depth) : LOOP_LEFT;
    if (has_ended || position == LOOP_AT_HEAD) {
        end_path(search, s);
        return;
    }
    if (position == LOOP_LEFT)
        path.head = NULL;
    if (!path.head && result == STEP_JUMPED && vec_last(&s->frames).at->block <= block)
        try_to_skip(search, &path);
    if (history_count(s->conditions) > MOST_CONDITIONS)
        give_up(search, s, "a path grows too long");
    vec_push(&search->paths, path);
}

void inductive_start(inductive_search *search, analysis *analysis)
{
    *search = (inductive_search){.analysis = analysis};
    vec_push(&search->paths, (inductive_path){.state = analysis_start(analysis, true)});
}

bool inductive_run(inductive_search *search, uint64_t work)
{
    analysis *analysis = search->analysis;
    analysis->executor.report = report;
    analysis->executor.context = search;
    uint64_t start = analysis->world.work;
    while (inductive_is_running(search) && analysis->world.work - start < work &&
           !analysis_is_cut_off(analysis))
        advance(search, vec_pop(&search->paths));
    analysis->outcome.stats.exact_steps += analysis->world.work - start;
    return !search->paths.count && !search->has_given_up;
}

void inductive_free(inductive_search *search)
{
    vec_each (path, &search->paths)
        state_free(path->state);
    vec_free(&search->paths);
    map_free(&search->unsuited_loops);
}
