/* Runs one abstract state, instruction by instruction, up to the next place where it has to do
 * with others: a loop's head, a call that has a summary, a return from one, or a block where
 * paths meet. */
#include "search/abstract/abstract.h"

static bool must_wait(const abstract_search *search, state *s)
{
    item here = {.kind = ITEM_MERGE, .summary_id = search->current->id, .state = s};
    return search->worklist.heap.count && item_order(search->worklist.heap.items, &here) <= 0;
}

static bool enters_region(const abstract_search *search, const state *s, step_result result,
                          uint32_t from)
{
    const ir_instruction *at = vec_last(&s->frames).at;
    if (result == STEP_CALLED)
        return summary_applies(search, at->function);
    return at->function->blocks[at->block].is_loop_head && from < at->block &&
           !at->function->is_model;
}

void abstract_run_state(abstract_search *search, state *s)
{
    analysis *analysis = search->analysis;
    for (;;) {
        uint32_t from = vec_last(&s->frames).at->block;
        step_result result = exec_step(&analysis->executor, s);
        if (analysis->world.forks.count)
            abstract_take_forks(search, ITEM_RUN);
        if (result == STEP_GOES_ON)
            continue;
        const ir_instruction *at = vec_last(&s->frames).at;
        const ir_block *block = &at->function->blocks[at->block];
        bool is_entry = result == STEP_CALLED || from < at->block;
        s->stays_apart &= at->function->is_model;
        if (result == STEP_ENDED || (result == STEP_RETURNED && !search->current->entry)) {
            abstract_end_with_leaks(search, s);
        } else if (result == STEP_RETURNED) {
            store_exit(search, s);
        } else if (enters_region(search, s, result, from) && allows_checkpoint(search, s)) {
            abstract_push(search, ITEM_ENTER, search->current, s);
        } else if (result == STEP_CALLED && summary_applies(search, at->function)) {
            summary_call(search, s);
        } else if (block->is_loop_head && !passes_loop_head(search, s, is_entry)) {
            store_at_loop_head(search, s, is_entry);
        } else if (block->predecessor_count > 1 && !s->stays_apart && must_wait(search, s)) {
            abstract_push(search, ITEM_MERGE, search->current, s);
        } else if (analysis_is_cut_off(analysis)) {
            abstract_push(search, ITEM_RUN, search->current, s);
        } else {
            continue;
        }
        return;
    }
}

void abstract_run_stored(abstract_search *search, const state *stored)
{
    state *s = state_clone(stored);
    analysis_check(search->analysis, s);
    state_assume_structure(s);
    s->lineage = ++s->world->lineages;
    abstract_run_state(search, s);
}
