/* Calls through summaries. A callee runs on the heap that it can reach, once for all callers whose
 * entry it covers. In a recursion, entries are widened and exits reach a fixed point. */
#include "search/abstract.h"

enum { SUMMARY_LIMIT = 2000, WIDENING_LIMIT = 60 };

summary *summary_new(abstract_search *x, const ir_function *function)
{
    summary *m = allocate_zeroed(1, sizeof *m);
    m->id = x->summaries.count;
    m->function = function;
    m->exits.widens = function->is_recursive;
    vec_push(&x->summaries, m);
    return m;
}

bool summary_applies(const precision *p, const ir_function *function)
{
    return function->is_recursive ||
           (p->summarises && function->reaches_loop && !function->is_model);
}

static summary *find_covering(const abstract_search *x, const state *entry, uint32_t *count)
{
    join_policy policy = x->precision.fold.join;
    policy.reach = JOIN_COVER;
    const ir_function *function = entry->frames.items->at->function;
    for (uint32_t i = 1; i < x->summaries.count; i++) {
        summary *m = x->summaries.items[i];
        *count += m->function == function;
        if (m->function == function &&
            m->entry->frames.items->first_value == entry->frames.items->first_value &&
            state_join(m->entry, entry, &policy, NULL) == JOIN_COVERED)
            return m;
    }
    return NULL;
}

/* The entry, widened with that of the newest summary that it is like. */
static state *widened_entry(abstract_search *x, const state *entry, uint32_t count,
                            uint32_t *widenings)
{
    const ir_function *function = entry->frames.items->at->function;
    join_policy policy = x->precision.fold.join;
    policy.reach = count < 4 * x->precision.shape_patience + 16 ? JOIN_ALIKE : JOIN_SEGMENTS;
    policy.keeps_constants = count < x->precision.constant_patience;
    policy.thresholds = function->compared_constants;
    policy.threshold_count = function->compared_constant_count;
    for (uint32_t i = x->summaries.count;
         x->current->function->is_recursive && function->is_recursive && i-- > 1;) {
        const summary *m = x->summaries.items[i];
        state *joined = NULL;
        policy.widening = m->widenings + 1;
        if (m->function == function &&
            m->entry->frames.items->first_value == entry->frames.items->first_value &&
            state_join(m->entry, entry, &policy, &joined) == JOIN_MADE) {
            *widenings = m->widenings + 1;
            return joined;
        }
    }
    return state_canonical(entry, &policy);
}

static summary *start_summary(abstract_search *x, state *entry, const state *rest, uint32_t count)
{
    uint32_t widenings = 0;
    state *general = widened_entry(x, entry, count, &widenings);
    if (!general || count >= SUMMARY_LIMIT || widenings > WIDENING_LIMIT) {
        entry->abandoned =
            general ? "the calls of this function take too many shapes"
                    : "a block is held only by a pointer that is split or mixed with others";
        state_free(general);
        return NULL;
    }
    summary *m = summary_new(x, entry->frames.items->at->function);
    analysis_log_state(x->analysis, general, "enters");
    m->entry = general;
    m->widenings = widenings;
    m->way_in = history_share(x->current->way_in);
    history_add(&m->way_in, (event){.kind = EVENT_SUMMARY, .other = history_share(rest->events)});
    state *s = state_clone(general);
    state_assume_structure(s);
    abstract_push(x, ITEM_RUN, m, s);
    return m;
}

static void resume(abstract_search *x, const caller *c, const state *exit)
{
    term_list results = {0};
    state *s = footprint_paste(&c->call, exit, &results);
    if (s) {
        exec_resume(s, results.items, results.count);
        state_prune_facts(s);
        state_assume_structure(s);
        abstract_push(x, ITEM_RUN, c->summary, s);
    }
    vec_free(&results);
}

void summary_call(abstract_search *x, state *s)
{
    analysis *a = x->analysis;
    bool is_recursive = vec_last(&s->frames).at->function->is_recursive;
    if (is_recursive) {
        abstract_watch_trees(x, s);
        abstract_state(a, &x->precision, s, false);
    } else {
        tidy_state(a, &x->precision, s);
    }
    abstract_take_forks(x, ITEM_ARRIVE);
    if (state_is_over(s)) {
        abstract_end_path(x, s);
        return;
    }
    caller c = {.summary = x->current};
    state *entry = footprint_cut(s, &c.call);
    uint32_t count = 0;
    summary *m = find_covering(x, entry, &count);
    if (!m)
        m = start_summary(x, entry, s, count);
    abstract_end_path(x, entry);
    if (!m) {
        suspended_call_free(&c.call);
        return;
    }
    vec_push(&m->callers, c);
    vec_each (exit, &m->exits.entries)
        if (exit->state && !exit->is_pending)
            resume(x, &c, exit->state);
}

void summary_return(abstract_search *x, const summary *callee, const state *exit)
{
    vec_each (c, &callee->callers)
        resume(x, c, exit);
}

void summary_free(summary *m)
{
    state_free(m->entry);
    history_release(m->way_in);
    table_free(&m->exits);
    vec_each (c, &m->callers)
        suspended_call_free(&c->call);
    vec_free(&m->callers);
    map_free(&m->loop_heads);
    free(m);
}
