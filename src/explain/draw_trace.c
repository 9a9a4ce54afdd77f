/* The searches keep a path's events but not its heaps, so the pictures come from a second run. At a
 * fork it takes the outcome whose events are the path's and whose conditions the witness satisfies.
 * A step's picture is taken when the run leaves its line, or just before the next step. If the run
 * loses its way, the remaining steps have none. */
#include "explain/draw.h"

#include "explain/describe.h"

enum { FIRST_PICTURES = 100, LAST_PICTURES = 400, RERUN_WORK = 5000000 };

typedef struct guide_event {
    const event *event;
    uint64_t value; /* of an input */
} guide_event;

typedef struct rerun {
    analysis *analysis;
    confirmed_path *path;
    finding *finding;
    executor executor;
    model values;
    VEC(guide_event) guide;
    uint32_t moment; /* how many events of the guide have happened */
    uint32_t next_step;
} rerun;

static void ignore_fault(void *context, state *s, const fault *f)
{
    (void)context, (void)s, (void)f;
}

/* A path that was united with others may number its symbols differently, so the rerun has a model
 * of its own, in which the inputs are set anew as they appear. */
static void prepare_guide(rerun *r)
{
    const terms *table = &r->analysis->world.terms;
    model *witness = &r->path->witness;
    event_list events = path_events(r->path->state, witness);
    vec_each (e, &events)
        if (is_moment(*e))
            vec_push(&r->guide,
                     (guide_event){*e, (*e)->kind == EVENT_INPUT
                                           ? model_evaluate(table, witness, (*e)->terms[0])
                                           : 0});
    vec_free(&events);
    for (term t = 1; t < table->count; t++)
        if (term_at(table, t)->op == TERM_SYMBOL && map_get(&witness->values, t))
            map_put(&r->values.values, t, map_get(&witness->values, t));
    vec_each (byte, &witness->bytes)
        model_set_byte(&r->values, byte->memory, byte->offset, byte->value);
}

/* The count of the state's new events if they continue the guide, else -1. */
static int follow_events(rerun *r, const event *e, uint32_t old_count)
{
    if (history_count(e) <= old_count)
        return 0;
    int count = follow_events(r, e->earlier, old_count);
    if (count < 0 || !is_moment(e))
        return count;
    if (r->moment + count >= r->guide.count)
        return -1;
    const guide_event *wanted = &r->guide.items[r->moment + count];
    if (e->instruction != wanted->event->instruction || e->number != wanted->event->number)
        return -1;
    if (e->kind == EVENT_INPUT)
        map_put(&r->values.values, e->terms[0], wanted->value);
    return count + 1;
}

static bool fits_witness(rerun *r, const state *s, uint32_t old_count)
{
    for (const event *e = s->conditions; history_count(e) > old_count; e = e->earlier)
        if (e->kind == EVENT_CONDITION && !model_evaluate(s->terms, &r->values, e->terms[0]))
            return false;
    return true;
}

/* Runs one instruction and keeps the best outcome. False if there is none to go on with. */
static bool advance(rerun *r, state *s)
{
    world *w = s->world;
    uint32_t events = history_count(s->events), conditions = history_count(s->conditions);
    /* Garbage stays, so that a picture can show what was lost. */
    s->drops.count = 0;
    step_result result = exec_step(&r->executor, s);
    int count = follow_events(r, s->events, events);
    bool goes_on = count >= 0 && result != STEP_ENDED && result != STEP_RETURNED;
    bool fits = count >= 0 && fits_witness(r, s, conditions);
    while (w->forks.count) {
        state *other = vec_pop(&w->forks);
        int other_count = fits && goes_on ? -1 : follow_events(r, other->events, events);
        if (other_count < 0 || (goes_on && !fits_witness(r, other, conditions)) ||
            (fits && !fits_witness(r, other, conditions))) {
            state_free(other);
            continue;
        }
        fits = fits_witness(r, other, conditions);
        state_become(s, other);
        count = other_count;
        goes_on = true;
    }
    r->moment += MAX(count, 0);
    return goes_on;
}

static bool is_wanted(const rerun *r, uint32_t step)
{
    return step < FIRST_PICTURES || r->finding->trace_count - step <= LAST_PICTURES;
}

static void take_picture(rerun *r, const state *s, model *values, uint32_t step)
{
    arena *arena = &r->analysis->result.arena;
    picture drawn = draw_state(arena, s, values);
    r->finding->trace[step].picture = arena_copy(arena, &drawn, sizeof drawn);
}

static bool has_left_line(const state *s, const trace_step *step)
{
    const frame *top = &vec_last(&s->frames);
    const ir_instruction *at = own_instruction(top->at, top->caller);
    return !at || (at->location.line && at->location.line != step->place.line);
}

/* The step that has happened and still lacks its picture, or NULL. The fault is no such step. */
static const trace_step *open_step(const rerun *r)
{
    const trace_step *step = &r->finding->trace[r->next_step];
    return r->next_step + 1 < r->finding->trace_count && step->moment <= r->moment ? step : NULL;
}

static void close_step(rerun *r, const state *s)
{
    if (is_wanted(r, r->next_step))
        take_picture(r, s, &r->values, r->next_step);
    r->next_step++;
}

static bool is_at_fault(const rerun *r, const state *s)
{
    const frame *top = &vec_last(&s->frames);
    return top->at == r->path->instruction && top->caller == r->path->caller &&
           r->moment >= r->finding->trace[r->finding->trace_count - 1].moment;
}

static void run_to_fault(rerun *r, state *s)
{
    uint32_t last = r->finding->trace_count - 1;
    uint64_t limit = s->world->work + RERUN_WORK;
    for (bool goes_on = true; goes_on && s->world->work < limit;) {
        bool is_last = is_at_fault(r, s);
        while (open_step(r) && (is_last || has_left_line(s, open_step(r))))
            close_step(r, s);
        state *before = open_step(r) && is_wanted(r, r->next_step) ? state_clone(s) : NULL;
        goes_on = advance(r, s) && !is_last;
        if (is_last && r->finding->kind == FINDING_LEAK)
            take_picture(r, s, &r->values, last);
        while (open_step(r) && (!goes_on || open_step(r)[1].moment <= r->moment) &&
               (r->next_step + 2 <= last || !goes_on))
            close_step(r, before ? before : s);
        if (before)
            state_free(before);
    }
}

static void draw_trace(analysis *a, confirmed_path *path, finding *finding)
{
    rerun r = {.analysis = a, .path = path, .finding = finding};
    r.executor = (executor){.world = &a->world,
                            .checks = a->executor.checks,
                            .malloc_never_fails = a->executor.malloc_never_fails,
                            .report = ignore_fault};
    prepare_guide(&r);
    state *s = analysis_start(a, true);
    run_to_fault(&r, s);
    if (!finding->trace[finding->trace_count - 1].picture)
        take_picture(&r, path->state, &path->witness, finding->trace_count - 1);
    state_free(s);
    executor_free(&r.executor);
    model_free(&r.values);
    vec_free(&r.guide);
}

void draw_traces(analysis *a)
{
    for (uint32_t i = 0; i < a->paths.count; i++) {
        confirmed_path *path = &a->paths.items[i];
        draw_trace(a, path, &a->result.findings.items[i]);
        state_free(path->state);
        model_free(&path->witness);
    }
    vec_free(&a->paths);
}
