/* Moves one path on. The plain search makes one step. The merging search, at a branch, runs both
 * arms to the block where they meet, and unites them there, so ten ifs in a row give one state
 * and not 1,024. */
#include "search/exact/exact.h"

#include "smg/union.h"

/* The work for the arms of one branch, and how deep branches nest within them. */
enum { REGION_WORK = 4000, REGION_DEPTH = 16 };

void exact_end_path(exact_search *search, state *s)
{
    analysis *analysis = search->analysis;
    const char *abandoned = s->abandoned;
    s->abandoned = NULL;
    if (!s->is_impossible)
        exec_collect_at_end(&analysis->executor, s);
    model witness = {0};
    answer is_real = abandoned && !analysis->obstacle ? state_witness(s, &witness) : ANSWER_NO;
    model_free(&witness);
    if (is_real == ANSWER_YES)
        analysis->obstacle = analysis_reason(analysis, s, abandoned);
    if (abandoned && !search->why_incomplete && (is_real != ANSWER_NO || analysis->obstacle))
        search->why_incomplete = analysis_reason(analysis, s, abandoned);
    state_free(s);
}

static bool is_at(const state *s, uint32_t depth, const ir_block *block)
{
    return s->frames.count == depth && vec_last(&s->frames).at == block->instructions;
}

/* Runs the arms of a branch to where they meet. Those of one shape become one state. */
static void run_to_meeting(exact_search *search, state_list *arms, uint32_t depth,
                           const ir_block *meeting, const state *common, state_list *successors,
                           unsigned nesting)
{
    uint64_t limit = search->analysis->world.work + REGION_WORK;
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
        } else if (search->analysis->world.work > limit || s->frames.count < depth) {
            vec_push(&late, s);
        } else {
            exact_advance(search, s, arms, nesting + 1);
        }
    }
    vec_each (s, &late)
        vec_push(successors, *s);
    vec_free(&late);
}

void exact_advance(exact_search *search, state *s, state_list *successors, unsigned nesting)
{
    world *world = &search->analysis->world;
    const ir_instruction *at = vec_last(&s->frames).at;
    uint32_t depth = s->frames.count;
    uint32_t meeting =
        search->mode == EXACT_MERGING && at->opcode == IR_BRANCH && nesting < REGION_DEPTH
            ? at->function->blocks[at->block].meeting
            : IR_NONE;
    state common = {0};
    if (meeting != IR_NONE)
        common = (state){.facts = facts_share(s->facts), .conditions = s->conditions};
    step_result result = exec_step(&search->analysis->executor, s);
    if (result == STEP_JUMPED && at->opcode == IR_BRANCH)
        progress_note(&search->analysis->progress, at, vec_last(&s->frames).at);
    state_list arms = {0};
    state_list *next = meeting != IR_NONE && world->forks.count ? &arms : successors;
    if (result == STEP_ENDED || result == STEP_RETURNED)
        exact_end_path(search, s);
    else
        vec_push(next, s);
    vec_each (other, &world->forks) {
        /* The other arm has yet to take its branch, which must not count as a new one. */
        if (next == &arms && exec_step(&search->analysis->executor, *other) == STEP_ENDED)
            exact_end_path(search, *other);
        else
            vec_push(next, *other);
    }
    world->forks.count = 0;
    if (arms.count)
        run_to_meeting(search, &arms, depth, &at->function->blocks[meeting], &common, successors,
                       nesting);
    vec_free(&arms);
    facts_release(common.facts);
}
