/* Calls through summaries. A summary is a function's entry state together with the exit states
 * that follow from it, as in "given a list, it returns the list and a length that is not
 * negative". The callee runs on the heap that it can reach, once for all callers whose entry it
 * covers. A recursive call finds the summary that is still being made, and gets each exit as it
 * turns up; entries are widened, so that both settle. */
#include "search/abstract/abstract.h"

enum { SUMMARY_LIMIT = 2000, WIDENING_LIMIT = 60, MARGIN_WIDENINGS = 8, MANY_LOOP_TABLES = 16 };
enum { EXACT_SUMMARIES = 4 };

summary *summary_new(abstract_search *search, const ir_function *function)
{
    summary *callee = allocate_zeroed(1, sizeof *callee);
    callee->id = search->summaries.count;
    callee->function = function;
    callee->exits.widens = function->is_recursive;
    vec_push(&search->summaries, callee);
    return callee;
}

/* A helper with one caller still runs anew in each summary of that caller. A state at a first
 * block that heads a loop could not be told from one that has just entered. */
static bool has_run_often(const abstract_search *search, const ir_function *function)
{
    return map_get(&search->loop_tables, function->index) > MANY_LOOP_TABLES &&
           !function->blocks->is_loop_head;
}

bool summary_applies(const abstract_search *search, const ir_function *function)
{
    const precision *precision = &search->precision;
    return function->is_recursive ||
           (precision->summarises && function->reaches_loop && !function->is_model &&
            (function->call_count > 1 || !follows_cursors(precision) ||
             has_run_often(search, function)));
}

static bool serves(const abstract_search *search, const summary *callee, const state *entry,
                   map *matches)
{
    join_policy policy = search->precision.fold.join;
    policy.reach = JOIN_COVER;
    policy.matches = matches;
    return callee->entry->frames.items->first_value == entry->frames.items->first_value &&
           state_join(callee->entry, entry, &policy, NULL) == JOIN_COVERED;
}

static summary *find_covering(const abstract_search *search, const state *entry, uint32_t *count,
                              map *matches)
{
    const ir_function *function = entry->frames.items->at->function;
    for (uint32_t i = 1; i < search->summaries.count; i++) {
        summary *callee = search->summaries.items[i];
        *count += callee->function == function;
        if (callee->function == function && serves(search, callee, entry, matches))
            return callee;
    }
    return NULL;
}

/* The entry, widened with that of the newest summary that it is like. */
static state *widened_entry(abstract_search *search, const state *entry, uint32_t count,
                            uint32_t *widenings, map *matches)
{
    const ir_function *function = entry->frames.items->at->function;
    join_policy policy = search->precision.fold.join;
    policy.reach = count < 4 * search->precision.shape_patience + 16 ? JOIN_ALIKE : JOIN_SEGMENTS;
    policy.keeps_constants = count < search->precision.constant_patience;
    policy.thresholds = function->compared_constants;
    policy.threshold_count = function->compared_constant_count;
    policy.matches = matches;
    bool widens = follows_cursors(&search->precision) ||
                  (search->current->function->is_recursive && function->is_recursive);
    /* A driver calls its helpers with dozens of registers, whose range is all that matters. */
    bool takes_hull = !widens && search->precision.counts_rounds && count >= EXACT_SUMMARIES &&
                      function->call_count > 2;
    for (uint32_t i = search->summaries.count; (widens || takes_hull) && i-- > 1;) {
        const summary *callee = search->summaries.items[i];
        state *joined = NULL;
        policy.widening = takes_hull ? 0 : callee->widenings + 1;
        policy.keeps_margins = !function->is_recursive && policy.widening <= MARGIN_WIDENINGS;
        if (callee->function == function &&
            callee->entry->frames.items->first_value == entry->frames.items->first_value &&
            state_join(callee->entry, entry, &policy, &joined) == JOIN_MADE) {
            *widenings = policy.widening;
            return joined;
        }
    }
    return state_canonical(entry, &policy);
}

static summary *start_summary(abstract_search *search, state *entry, const state *rest,
                              uint32_t count, map *matches)
{
    uint32_t widenings = 0;
    state *general = widened_entry(search, entry, count, &widenings, matches);
    if (!general || count >= SUMMARY_LIMIT || widenings > WIDENING_LIMIT) {
        entry->abandoned =
            general ? "the calls of this function take too many shapes"
                    : "a block is held only by a pointer that is split or mixed with others";
        state_free(general);
        return NULL;
    }
    summary *callee = summary_new(search, entry->frames.items->at->function);
    analysis_log_state(search->analysis, general, "enters");
    callee->entry = general;
    callee->widenings = widenings;
    callee->way_in = history_share(search->current->way_in);
    history_add(&callee->way_in,
                (event){.kind = EVENT_SUMMARY, .other = history_share(rest->events)});
    state *s = state_clone(general);
    state_assume_structure(s);
    footprint_add_ghosts(s, &callee->symbols);
    abstract_push(search, ITEM_RUN, callee, s);
    return callee;
}

static void resume(abstract_search *search, const caller *waiting, const state *exit)
{
    term_list results = {0};
    state *s = footprint_paste(&waiting->call, exit, &results);
    if (s) {
        exec_resume(s, results.items, results.count);
        state_prune_facts(s);
        state_assume_structure(s);
        abstract_push(search, ITEM_RUN, waiting->summary, s);
    }
    vec_free(&results);
}

void summary_call(abstract_search *search, state *s)
{
    analysis *analysis = search->analysis;
    bool is_recursive = vec_last(&s->frames).at->function->is_recursive;
    if (is_recursive) {
        abstract_watch_trees(search, s);
        abstract_state(analysis, &search->precision, s, false);
    } else {
        tidy_for_join(analysis, &search->precision, s);
    }
    abstract_take_forks(search, ITEM_ARRIVE);
    if (state_is_over(s)) {
        abstract_end_path(search, s);
        return;
    }
    caller waiting = {.summary = search->current};
    state *entry = footprint_cut(s, &waiting.call);
    uint32_t count = 0;
    map matches = {0};
    summary *callee = find_covering(search, entry, &count, &matches);
    if (!callee)
        callee = start_summary(search, entry, s, count, &matches);
    if (callee)
        footprint_bind_ghosts(&waiting.call, &callee->symbols, &matches);
    map_free(&matches);
    abstract_end_path(search, entry);
    if (!callee) {
        suspended_call_free(&waiting.call);
        return;
    }
    vec_push(&callee->callers, waiting);
    vec_each (exit, &callee->exits.entries)
        if (exit->state && !exit->is_pending)
            resume(search, &waiting, exit->state);
}

void summary_return(abstract_search *search, const summary *callee, const state *exit)
{
    vec_each (waiting, &callee->callers)
        resume(search, waiting, exit);
}

void summary_free(summary *callee)
{
    state_free(callee->entry);
    history_release(callee->way_in);
    table_free(&callee->exits);
    vec_each (waiting, &callee->callers)
        suspended_call_free(&waiting->call);
    vec_free(&callee->callers);
    vec_free(&callee->symbols);
    map_free(&callee->loop_heads);
    free(callee);
}
