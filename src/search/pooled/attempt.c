/* Runs states from one loop head to the next, and hides and stores them there. */
#include "search/pooled/attempt.h"

#include "search/pooled/blur.h"
#include "search/pooled/guard.h"
#include "smg/pool/frames.h"
#include "smg/pool/owners.h"
#include "smg/pool/tallies.h"

enum { STATES_OF_ONE_SHAPE = 40, SHAPE_LIMIT = 30000, OBJECT_LIMIT = 200, GHOST_LIMIT = 80 };

static bool is_feasible(state *s)
{
    return !s->is_impossible && !facts_are_refuted(s->facts) && state_witness(s, NULL) != ANSWER_NO;
}

static void fail(pooled_attempt *a, const state *s, const char *why, const cause *reason)
{
    if (a->failure)
        return;
    a->failure = reason;
    analysis_log(a->analysis, "pool: %s", analysis_locate(a->analysis, s, why));
    analysis_log_state(a->analysis, s, "fails");
}

void pooled_attempt_report(void *context, state *s, const fault *f)
{
    pooled_attempt *a = context;
    if (!is_feasible(s))
        return;
    a->has_left_array |= f->kind == FINDING_OUT_OF_BOUNDS;
    fail(a, s, finding_kinds[f->kind].name,
         analysis_keep(a->analysis, (cause){CAUSE_ALARM, own_place(s), .fault = f->kind}));
}

static void end_path(pooled_attempt *a, state *s)
{
    if (s->abandoned && (a->pool.has_learnt || is_feasible(s)))
        fail(a, s, s->abandoned, analysis_reason(a->analysis, s, s->abandoned));
    state_free(s);
}

static void take_forks(pooled_attempt *a, bool are_arriving)
{
    world *w = &a->analysis->world;
    vec_each (other, &w->forks) {
        if (are_arriving)
            vec_push(&a->arriving, *other);
        else
            vec_push(&a->running, *other);
    }
    w->forks.count = 0;
}

/* The cases that the look for leaks splits off end too. */
static void end_execution(pooled_attempt *a, state *s)
{
    pool *p = &a->pool;
    world *w = s->world;
    for (; s; s = w->forks.count ? vec_pop(&w->forks) : NULL) {
        if (!state_is_over(s) && p->proves_no_leak)
            pool_check_cycles(p, s);
        if (!state_is_over(s) && p->proves_no_leak)
            exec_collect(&a->analysis->executor, s);
        if (!state_is_over(s) && p->proves_no_leak) {
            link_list links = list_links(p, s);
            pool_check_owners(p, s, &links, NULL);
            vec_free(&links);
        }
        end_path(a, s);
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
static void store(pooled_attempt *a, phase *in, state *s, bool is_entry)
{
    const frame *top = &vec_last(&s->frames);
    uint64_t key =
        hash_mix(pool_shape(&a->pool, s), world_path(s->world, top->caller, top->at)->id);
    key += is_entry && a->pool.tallies && a->pool.tallies->table.head;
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
    int64_t index = table_add(states, a->analysis, a->precision, s, false);
    if (index < 0)
        return;
    each_object (o, states->entries.items[index].state)
        if ((o->kind == OBJECT_SEGMENT || o->owner) && !(o->flags & OBJECT_NEVER_LEAKS))
            s->abandoned = "the cells of an array fold with blocks that are not in the pool";
    if (!states->widens)
        states->entries.items[index].widenings = 0;
    analysis_log_state(a->analysis, states->entries.items[index].state, "stored");
    queue(in, states, (uint32_t)index);
}

static void note_growth(pooled_attempt *a, const call_path *here)
{
    vec_each (other, &a->phases)
        (*other)->must_repeat |= a->pool.has_grown && !phase_is_later(here, (*other)->head);
    a->pool.has_grown = false;
}

static void arrive(pooled_attempt *a, state *s, bool is_entry)
{
    phase *in = phase_for(a, s);
    if (a->pool.tallies) {
        observe_round(&a->pool, a->resumed, s);
        blank_columns(&a->pool, s);
    }
    forget_dangling(s);
    forget_temporaries(s);
    pool_check_cycles(&a->pool, s);
    if (!state_is_over(s))
        tidy_state(a->analysis, a->precision, s);
    if (!state_is_over(s))
        spill_frame(&a->pool, s);
    if (!state_is_over(s))
        pool_hide(&a->pool, s);
    if (!state_is_over(s)) {
        fold_arrays(s, &a->precision->fold);
        blur_texts(s);
        forget_keys(s);
        exec_collect(&a->analysis->executor, s);
    }
    if (!state_is_over(s))
        store(a, in, s, is_entry);
    take_forks(a, true);
    end_path(a, s);
    note_growth(a, in->head);
}

static void run_state(pooled_attempt *a, state *s)
{
    pool *p = &a->pool;
    for (;;) {
        const ir_instruction *next = vec_last(&s->frames).at;
        guard_instruction(p, s);
        if (p->has_grown)
            note_growth(a, phase_of(s));
        step_result result = exec_step(&a->analysis->executor, s);
        take_forks(a, false);
        if (result == STEP_ENDED || result == STEP_RETURNED) {
            end_execution(a, s);
            return;
        }
        const ir_instruction *at = vec_last(&s->frames).at;
        if (result == STEP_GOES_ON && at == next + 1 && next->opcode != IR_RETURN)
            finish_instruction(p, s, next);
        if ((result != STEP_GOES_ON && at->function->blocks[at->block].is_loop_head) ||
            is_at_head_of_recursion(s, next)) {
            arrive(a, s, result == STEP_CALLED || next->block < at->block);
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

bool pooled_attempt_step(pooled_attempt *a)
{
    if (a->arriving.count) {
        arrive(a, vec_pop(&a->arriving), false);
        return true;
    }
    if (a->running.count) {
        run_state(a, vec_pop(&a->running));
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

void pooled_attempt_free(pooled_attempt *a)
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
