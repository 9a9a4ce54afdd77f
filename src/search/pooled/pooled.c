/* The states at loop heads are kept by shape, and run phase by phase. When a form grows, states
 * that have already run may open a reference in a new way, so all of that phase and the later ones
 * run again. The proof is complete when nothing waits. */
#include "search/pooled/pooled.h"

#include "search/abstract/table.h"
#include "search/pooled/blur.h"
#include "search/pooled/guard.h"
#include "search/refine/refine.h"
#include "smg/pool/frames.h"
#include "smg/pool/owners.h"
#include "smg/pool/tallies.h"

enum {
    START_LIMIT = 40,
    STATES_OF_ONE_SHAPE = 40,
    SHAPE_LIMIT = 30000,
    OBJECT_LIMIT = 200,
    GHOST_LIMIT = 80,
    THRESHOLD_LIMIT = 12,
    /* It joins only at loop heads, so much code between two of them is beyond it. */
    WORK_FOR_ONE_STATE = 3000000,
    WORK_WITHOUT_LINKS = 300000,
    WORK_FOR_TALLIES = 2000000,
    /* Most of its proofs take less, so from then on the other searches come first. */
    WORK_WITH_FULL_SHARE = 4000000,
};

typedef struct stored_state {
    table *table;
    uint32_t entry;
} stored_state;

typedef struct phase {
    const call_path *head;
    VEC(table *) tables;
    VEC(stored_state) waiting;
    uint32_t next; /* of those */
    bool must_repeat;
} phase;

/* One try, with one pool. */
typedef struct pooled_attempt {
    pool pool;
    VEC(phase *) phases;
    map tables; /* by place and shape */
    VEC(state *) running, arriving;
    uint64_t work, work_for_state;
    /* Where those come from. The state is kept only for the tallies. */
    const phase *current;
    state *resumed;
    bool has_failed, has_left_array;
} pooled_attempt;

struct pooled_search {
    analysis *analysis;
    precision precision;
    ownership ownership;
    tallies tallies;
    bool keeps_tags, keeps_tallies;
    pooled_attempt attempt;
    const cause *reason;
    uint64_t work;
    uint32_t starts;
    bool has_given_up;
};

static void free_attempt(pooled_attempt *a)
{
    vec_each (each, &a->phases) {
        vec_each (states, &(*each)->tables) {
            table_free(*states);
            free(*states);
        }
        vec_free(&(*each)->tables);
        vec_free(&(*each)->waiting);
        free(*each);
    }
    vec_free(&a->phases);
    map_free(&a->tables);
    vec_each (s, &a->running)
        state_free(*s);
    vec_each (s, &a->arriving)
        state_free(*s);
    vec_free(&a->running);
    vec_free(&a->arriving);
    state_free(a->resumed);
    pool_free(&a->pool);
    *a = (pooled_attempt){0};
}

/* A count mostly stops at the length of an array, and an index just below it. */
static void add_thresholds(reference_table *table, const ir_program *program)
{
    map seen = {0};
    vec_each (function, &program->functions) {
        for (uint32_t i = 0; !(*function)->is_model && i < (*function)->compared_constant_count;
             i++) {
            int64_t bound = (*function)->compared_constants[i];
            if (bound <= 1 || seen.count == THRESHOLD_LIMIT ||
                (*map_slot(&seen, (uint64_t)bound))++)
                continue;
            vec_push(&table->thresholds, bound - 1);
            vec_push(&table->thresholds, bound);
        }
    }
    map_free(&seen);
}

static void start_attempt(pooled_search *search)
{
    pooled_attempt *a = &search->attempt;
    free_attempt(a);
    a->pool = (pool){.references.world = &search->analysis->world,
                     .ownership = &search->ownership,
                     .tallies = search->keeps_tallies ? &search->tallies : NULL,
                     .keeps_tags = search->keeps_tags,
                     .proves_no_leak = search->analysis->options->checks & CHECK_LEAK};
    vec_each (c, &search->tallies.columns)
        c->is_used = false;
    if (search->keeps_tallies)
        add_thresholds(&a->pool.references, search->analysis->request->program);
    vec_push(&a->running, analysis_start(search->analysis, false));
    search->starts++;
}

pooled_search *pooled_new(analysis *analysis)
{
    const verify_request *request = analysis->request;
    if (request->only_confirms || request->parts || request->program->outside_turn ||
        request->program->devices.count ||
        analysis->options->checks & (CHECK_CLEANUP | CHECK_UNINIT))
        return NULL;
    pooled_search *search = allocate_zeroed(1, sizeof *search);
    search->analysis = analysis;
    search->precision = pooled_precision(analysis);
    search->precision.fold.join.references = &search->attempt.pool.references;
    start_attempt(search);
    return search;
}

static bool is_feasible(state *s)
{
    return !s->is_impossible && !facts_are_refuted(s->facts) && state_witness(s, NULL) != ANSWER_NO;
}

static void fail(pooled_search *search, const state *s, const char *why, const cause *reason)
{
    if (search->attempt.has_failed)
        return;
    search->attempt.has_failed = true;
    search->reason = reason;
    analysis_log(search->analysis, "pool: %s", analysis_locate(search->analysis, s, why));
    analysis_log_state(search->analysis, s, "fails");
}

static void report(void *context, state *s, const fault *f)
{
    pooled_search *search = context;
    if (!is_feasible(s))
        return;
    search->attempt.has_left_array |= f->kind == FINDING_OUT_OF_BOUNDS;
    fail(search, s, finding_kinds[f->kind].name,
         analysis_keep(search->analysis, (cause){CAUSE_ALARM, own_place(s), .fault = f->kind}));
}

static void end_path(pooled_search *search, state *s)
{
    if (s->abandoned && (search->attempt.pool.has_learnt || is_feasible(s)))
        fail(search, s, s->abandoned, analysis_reason(search->analysis, s, s->abandoned));
    state_free(s);
}

static void take_forks(pooled_search *search, bool are_arriving)
{
    world *w = &search->analysis->world;
    vec_each (other, &w->forks) {
        if (are_arriving)
            vec_push(&search->attempt.arriving, *other);
        else
            vec_push(&search->attempt.running, *other);
    }
    w->forks.count = 0;
}

/* The cases that the look for leaks splits off end too. */
static void end_execution(pooled_search *search, state *s)
{
    pool *p = &search->attempt.pool;
    world *w = s->world;
    for (; s; s = w->forks.count ? vec_pop(&w->forks) : NULL) {
        if (!state_is_over(s) && p->proves_no_leak)
            pool_check_cycles(p, s);
        if (!state_is_over(s) && p->proves_no_leak)
            exec_collect(&search->analysis->executor, s);
        if (!state_is_over(s) && p->proves_no_leak) {
            link_list links = list_links(p, s);
            pool_check_owners(p, s, &links, NULL);
            vec_free(&links);
        }
        end_path(search, s);
    }
}

static phase *phase_for(pooled_attempt *a, const state *s)
{
    const call_path *head = phase_of(s);
    vec_each (known, &a->phases)
        if ((*known)->head == head)
            return *known;
    vec_push(&a->phases, allocate_zeroed(1, sizeof(phase)));
    vec_last(&a->phases)->head = head;
    return vec_last(&a->phases);
}

static void queue(phase *in, table *states, uint32_t index)
{
    table_entry *entry = &states->entries.items[index];
    if (entry->state && !entry->is_pending)
        vec_push(&in->waiting, (stored_state){states, index});
    entry->is_pending = true;
}

/* A second pass over a text starts its cursor again in its first round, which is kept apart. */
static void store(pooled_search *search, phase *in, state *s, bool is_entry)
{
    pooled_attempt *a = &search->attempt;
    const frame *top = &vec_last(&s->frames);
    uint64_t key =
        hash_mix(pool_shape(&a->pool, s), world_path(s->world, top->caller, top->at)->id);
    key += is_entry && search->tallies.table.head;
    table *states = map_get_pointer(&a->tables, key);
    if (!states) {
        states = allocate_zeroed(1, sizeof *states);
        vec_push(&in->tables, states);
        map_put_pointer(&a->tables, key, states);
    }
    /* Two places may have one key, but must never share a table. */
    const state *other = NULL;
    vec_each (entry, &states->entries)
        other = entry->state ? entry->state : other;
    if (states->live_count >= STATES_OF_ONE_SHAPE || a->tables.count > SHAPE_LIMIT ||
        s->objects.count > OBJECT_LIMIT || ghost_count(s) > GHOST_LIMIT ||
        (other && (vec_last(&other->frames).at != top->at ||
                   vec_last(&other->frames).caller != top->caller))) {
        s->abandoned = "the heap takes too many shapes here";
        return;
    }
    /* Only so many states come from earlier phases, so their numbers need no widening. */
    states->widens = in == a->current;
    int64_t index = table_add(states, search->analysis, &search->precision, s);
    if (index < 0)
        return;
    each_object (o, states->entries.items[index].state)
        if (o->kind == OBJECT_SEGMENT || o->owner)
            s->abandoned = "the cells of an array fold with blocks that are not in the pool";
    if (!states->widens)
        states->entries.items[index].widenings = 0;
    analysis_log_state(search->analysis, states->entries.items[index].state, "stored");
    queue(in, states, (uint32_t)index);
}

static void note_growth(pooled_attempt *a, const call_path *here)
{
    vec_each (other, &a->phases)
        (*other)->must_repeat |= a->pool.has_grown && !phase_is_later(here, (*other)->head);
    a->pool.has_grown = false;
}

static void arrive(pooled_search *search, state *s, bool is_entry)
{
    pooled_attempt *a = &search->attempt;
    phase *in = phase_for(a, s);
    if (a->pool.tallies) {
        observe_round(&a->pool, a->resumed, s);
        blank_columns(&a->pool, s);
    }
    forget_dangling(s);
    forget_temporaries(s);
    pool_check_cycles(&a->pool, s);
    if (!state_is_over(s))
        tidy_state(search->analysis, &search->precision, s);
    if (!state_is_over(s))
        spill_frame(&a->pool, s);
    if (!state_is_over(s))
        pool_hide(&a->pool, s);
    if (!state_is_over(s)) {
        fold_arrays(s, &search->precision.fold);
        blur_texts(s);
        exec_collect(&search->analysis->executor, s);
    }
    if (!state_is_over(s))
        store(search, in, s, is_entry);
    take_forks(search, true);
    end_path(search, s);
    note_growth(a, in->head);
}

static void run_state(pooled_search *search, state *s)
{
    pool *p = &search->attempt.pool;
    for (;;) {
        const ir_instruction *next = vec_last(&s->frames).at;
        guard_instruction(p, s);
        if (p->has_grown)
            note_growth(&search->attempt, phase_of(s));
        step_result result = exec_step(&search->analysis->executor, s);
        take_forks(search, false);
        if (result == STEP_ENDED || result == STEP_RETURNED) {
            end_execution(search, s);
            return;
        }
        const ir_instruction *at = vec_last(&s->frames).at;
        if (result == STEP_GOES_ON && at == next + 1 && next->opcode != IR_RETURN)
            finish_instruction(p, s, next);
        if ((result != STEP_GOES_ON && at->function->blocks[at->block].is_loop_head) ||
            is_at_head_of_recursion(s, next)) {
            arrive(search, s, result == STEP_CALLED || next->block < at->block);
            return;
        }
    }
}

static phase *earliest_with_work(const pooled_attempt *a)
{
    phase *earliest = NULL;
    vec_each (each, &a->phases)
        if (((*each)->must_repeat || (*each)->next < (*each)->waiting.count) &&
            (!earliest || phase_is_later(earliest->head, (*each)->head)))
            earliest = *each;
    return earliest;
}

static void repeat(phase *in)
{
    in->must_repeat = false;
    in->next = in->waiting.count = 0;
    vec_each (states, &in->tables)
        for (uint32_t i = 0; i < (*states)->entries.count; i++)
            queue(in, *states, i);
}

static void resume(pooled_attempt *a, stored_state stored)
{
    table_entry *entry = &stored.table->entries.items[stored.entry];
    entry->is_pending = false;
    if (!entry->state)
        return;
    state *s = state_clone(entry->state);
    state_assume_structure(s);
    pool_assume_counts(&a->pool, s);
    assume_weights(&a->pool, s);
    vec_push(&a->running, s);
    state_free(a->resumed);
    a->resumed = a->pool.tallies ? state_clone(s) : NULL;
    a->work_for_state = 0;
}

/* False if there is nothing left to do. */
static bool do_next(pooled_search *search)
{
    pooled_attempt *a = &search->attempt;
    if (a->arriving.count) {
        arrive(search, vec_pop(&a->arriving), false);
        return true;
    }
    if (a->running.count) {
        run_state(search, vec_pop(&a->running));
        return true;
    }
    phase *in = earliest_with_work(a);
    a->current = in;
    if (in && in->next < in->waiting.count)
        resume(a, in->waiting.items[in->next++]);
    else if (in)
        repeat(in);
    return in;
}

static bool is_hopeless(const pooled_attempt *a)
{
    return a->work_for_state > WORK_FOR_ONE_STATE ||
           (a->work > (a->pool.tallies ? WORK_FOR_TALLIES : WORK_WITHOUT_LINKS) &&
            !a->pool.hidden_links);
}

/* False if there is nothing left to try. */
static bool refine_pool(pooled_search *search)
{
    const pooled_attempt *a = &search->attempt;
    if (a->pool.has_learnt)
        return true;
    if (!a->has_failed)
        return false;
    if (a->has_left_array && !search->keeps_tallies)
        return search->keeps_tallies = true;
    if (adopt_weights(&search->tallies))
        return true;
    if (a->has_left_array && search->tallies.columns.count && !search->tallies.counts_blanks)
        return search->tallies.counts_blanks = true;
    if (a->pool.forms.count && !search->keeps_tags)
        return search->keeps_tags = true;
    return false;
}

static void try_again_or_give_up(pooled_search *search)
{
    if (search->starts < START_LIMIT && refine_pool(search)) {
        start_attempt(search);
        return;
    }
    analysis_log(search->analysis, "pool: no proof after %llu steps",
                 (unsigned long long)search->attempt.work);
    search->reason = search->attempt.has_failed ? search->reason : NULL;
    search->has_given_up = true;
    free_attempt(&search->attempt);
}

bool pooled_run(pooled_search *search, uint64_t work)
{
    analysis *analysis = search->analysis;
    world *w = &analysis->world;
    pooled_attempt *a = &search->attempt;
    analysis->executor.report = report;
    analysis->executor.context = search;
    w->few_cells = search->precision.few_cells;
    w->relates_numbers = search->precision.fold.join.relates;
    w->has_lost_pointers = false;
    uint64_t start = w->work;
    work /= search->work > WORK_WITH_FULL_SHARE ? 4 : 1;
    bool has_more = true;
    while (has_more && !search->has_given_up && w->work - start < work &&
           !analysis_is_cut_off(analysis)) {
        uint64_t before = w->work++;
        has_more = do_next(search);
        a->work += w->work - before;
        a->work_for_state += w->work - before;
        if (a->has_failed || (has_more && is_hopeless(a)))
            try_again_or_give_up(search);
    }
    search->work += w->work - start;
    analysis->outcome.stats.abstract_steps += w->work - start;
    if (!has_more)
        analysis_log(analysis, "pool: a fixed point with %u forms and %u shapes after %llu steps",
                     a->pool.forms.count, a->tables.count, (unsigned long long)a->work);
    return !has_more;
}

const cause *pooled_reason(const pooled_search *search)
{
    return search ? search->reason : NULL;
}

bool pooled_is_running(const pooled_search *search)
{
    return search && !search->has_given_up;
}

void pooled_free(pooled_search *search)
{
    if (!search)
        return;
    free_attempt(&search->attempt);
    ownership_free(&search->ownership);
    vec_free(&search->tallies.columns);
    vec_free(&search->tallies.measures);
    vec_free(&search->tallies.observed);
    free(search);
}
