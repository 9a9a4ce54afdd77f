/* The main loop of the abstract search: it takes the first item of the worklist and does what
 * its kind says. */
#include "search/abstract/abstract.h"

static void arrive(abstract_search *search, state *s, bool is_entry)
{
    const ir_instruction *at = vec_last(&s->frames).at;
    if (s->has_returned)
        store_exit(search, s);
    else if (at == at->function->blocks->instructions && s->frames.count > 1 &&
             summary_applies(search, at->function))
        summary_call(search, s);
    else
        store_at_loop_head(search, s, is_entry);
}

static void enter(abstract_search *search, state *s)
{
    const ir_instruction *at = vec_last(&s->frames).at;
    if (at->block && passes_loop_head(search, s, true))
        abstract_run_state(search, s);
    else
        arrive(search, s, true);
}

static void run_item(abstract_search *search, item it)
{
    search->current = it.summary;
    if (it.kind == ITEM_RUN) {
        abstract_run_state(search, it.state);
    } else if (it.kind == ITEM_ARRIVE) {
        arrive(search, it.state, false);
    } else if (it.kind == ITEM_ENTER) {
        enter(search, it.state);
    } else if (it.kind == ITEM_MERGE) {
        merge_waiting(search, it);
    } else {
        state_free(it.state);
        table_entry *entry = &it.table->entries.items[it.entry];
        entry->is_pending = false;
        entry->runs++;
        if (entry->state && it.kind == ITEM_ROUND)
            abstract_run_stored(search, entry->state);
        else if (entry->state)
            summary_return(search, it.summary, entry->state);
    }
}

void abstract_init(abstract_search *search, analysis *analysis, const precision *precision,
                   tree_shapes *shapes)
{
    *search = (abstract_search){.analysis = analysis, .precision = *precision, .shapes = shapes};
    search->may_copy = !analysis->world.tells_copies_apart;
    vec_each (shape, shapes)
        if (shape->links.count > 1 && precision->uses_trees)
            search->precision.fold.trees = shapes;
    abstract_push(search, ITEM_RUN, summary_new(search, analysis->request->harness),
                  analysis_start(analysis, false));
}

bool abstract_run(abstract_search *search, uint64_t work)
{
    analysis *analysis = search->analysis;
    analysis->executor.report = abstract_report;
    analysis->executor.context = search;
    analysis->world.few_cells = search->precision.few_cells;
    analysis->world.relates_numbers = search->precision.fold.join.relates;
    analysis->world.has_lost_pointers = search->has_lost_pointers;
    uint64_t start = analysis->world.work;
    uint32_t alarm_count = search->alarms.count;
    while (search->worklist.heap.count && analysis->world.work - start < work &&
           search->alarms.count == alarm_count && !search->has_new_shapes &&
           !analysis_is_cut_off(analysis)) {
        const item *next = search->worklist.heap.items;
        const ir_instruction *at = vec_last(&next->state->frames).at;
        if (next->kind == ITEM_ENTER && at != search->last_entered)
            checkpoints_take(search);
        search->last_entered = next->kind == ITEM_ENTER ? at : search->last_entered;
        run_item(search, worklist_pop(&search->worklist));
    }
    analysis->outcome.stats.abstract_steps += analysis->world.work - start;
    search->has_lost_pointers = analysis->world.has_lost_pointers;
    search->work += analysis->world.work - start;
    return search->worklist.heap.count > 0;
}

void abstract_free(abstract_search *search)
{
    worklist_free(&search->worklist);
    checkpoints_free(search);
    vec_each (callee, &search->summaries)
        summary_free(*callee);
    vec_each (states, &search->tables) {
        table_free(*states);
        free(*states);
    }
    vec_each (alarm, &search->alarms)
        history_release(alarm->branches);
    vec_free(&search->summaries);
    vec_free(&search->tables);
    vec_free(&search->alarms);
    map_free(&search->alarm_keys);
    map_free(&search->loop_tables);
}
