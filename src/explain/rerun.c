/* The path's events are the guide. At a fork the rerun takes the outcome whose events are the next
 * ones of the guide, and whose conditions hold for the values of the inputs. */
#include "explain/rerun.h"

#include "explain/describe.h"

enum { MOST_WORK = 5000000 };

static void keep_fault(void *context, state *s, const fault *f)
{
    (void)s;
    rerun *r = context;
    r->has_fault = true;
    r->fault = *f;
}

static uint64_t condition_key(const event *e)
{
    return hash_mix(hash_mix(hash_mix(hash_mix(0, e->kind), e->terms[0]), e->terms[1]),
                    e->terms[2]);
}

/* A path that was united with others may number its symbols differently, so the rerun has a model
 * of its own, in which the inputs are set anew as they appear. */
static void prepare_guide(rerun *r, const state *path, model *witness)
{
    const terms *table = path->terms;
    event_list events = path_events(path, witness);
    map is_input = {0};
    vec_each (item, &events) {
        const event *e = *item;
        uint64_t value = e->kind == EVENT_INPUT ? model_evaluate(table, witness, e->terms[0]) : 0;
        if (is_moment(e))
            vec_push(&r->guide, (guide_event){e, value});
        if (e->kind == EVENT_BYTES) {
            vec_push(&r->memories, e->terms[0]);
            map_put(&is_input, e->terms[0], 1);
        }
    }
    for (term t = 1; t < table->count; t++)
        if (term_at(table, t)->op == TERM_SYMBOL && map_get(&witness->values, t))
            map_put(&r->values.values, t, map_get(&witness->values, t));
    vec_each (byte, &witness->bytes)
        if (!map_get(&is_input, byte->memory))
            model_set_byte(&r->values, byte->memory, byte->offset, byte->value);
    for (const event *e = path->conditions; e; e = e->earlier)
        map_put(&r->conditions, condition_key(e), 1);
    map_free(&is_input);
    vec_free(&events);
}

void rerun_start(rerun *r, const executor *settings, const state *path, model *witness)
{
    world *w = path->world;
    *r = (rerun){.witness = witness, .work_before = w->work, .forks_before = w->forks};
    memset(&w->forks, 0, sizeof w->forks);
    r->executor = (executor){.world = w,
                             .checks = settings->checks,
                             .malloc_never_fails = settings->malloc_never_fails,
                             .subject = settings->subject,
                             .has_preconditions = settings->has_preconditions,
                             .report = keep_fault,
                             .context = r};
    prepare_guide(r, path, witness);
    r->state = state_new(w, true);
    r->pins.values = &r->values;
    r->state->guide = path->guide ? &r->pins : NULL;
    exec_enter(r->state, path->frames.items->at->function, NULL);
}

/* How many events the guide leaves out from here on. */
static uint64_t rest_of_gap(const rerun *r)
{
    const event *next = r->moment < r->guide.count ? r->guide.items[r->moment].event : NULL;
    if (!next || next->kind != EVENT_GAP)
        return 0;
    return term_at(r->state->terms, next->terms[0])->value - r->passed;
}

static void pass_events(rerun *r, uint64_t count)
{
    uint64_t rest = rest_of_gap(r);
    r->passed = count < rest ? r->passed + count : 0;
    r->moment += rest ? count >= rest : (uint32_t)count;
}

/* The search has run these instructions in good time, so they do not count toward the limit. Those
 * who watch the rerun care for what models do, and must see each of their steps. */
static bool sprint_in_gap(rerun *r)
{
    state *s = r->state;
    uint64_t rest = rest_of_gap(r), work = s->world->work;
    if (!rest || s->frames.count < 2 || vec_last(&s->frames).at->function->is_model ||
        !sprint_is_due(&r->pace))
        return false;
    sprint *run =
        sprint_start(&r->executor, s, (sprint_rules){.most_events = rest, .avoids_models = true});
    sprint_run(run, UINT64_MAX);
    bool has_moved = sprint_length(run);
    pass_events(r, sprint_event_count(run));
    s->world->work = work;
    sprint_land(run, &r->pace);
    return has_moved;
}

/* The count of the state's new events if they continue the guide, else -1. */
static int follow_events(rerun *r, const event *e, uint32_t old_count)
{
    if (history_count(e) <= old_count)
        return 0;
    int count = follow_events(r, e->earlier, old_count);
    if (count < 0 || !is_moment(e))
        return count;
    if (rest_of_gap(r))
        return e->kind <= EVENT_RETURN ? count + 1 : -1;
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

/* The witness cannot tell apart outcomes that differ in where unread bytes have a 0. */
static bool has_only_conditions_of_path(const rerun *r, const state *s, uint32_t old_count)
{
    for (const event *e = s->conditions; history_count(e) > old_count; e = e->earlier)
        if (!map_get(&r->conditions, condition_key(e)))
            return false;
    return true;
}

static void carry_over_bytes(rerun *r, const event *e, uint32_t old_count)
{
    if (history_count(e) <= old_count)
        return;
    carry_over_bytes(r, e->earlier, old_count);
    if (e->kind != EVENT_BYTES || r->memories_met == r->memories.count)
        return;
    term original = r->memories.items[r->memories_met++];
    vec_each (byte, &r->witness->bytes)
        if (byte->memory == original)
            model_set_byte(&r->values, e->terms[0], byte->offset, byte->value);
}

bool rerun_advance(rerun *r)
{
    state *s = r->state;
    world *w = s->world;
    uint32_t events = history_count(s->events), conditions = history_count(s->conditions);
    /* Garbage stays, so that a picture can show what was lost. */
    s->drops.count = 0;
    r->has_fault = false;
    if (sprint_in_gap(r))
        return w->work - r->work_before < MOST_WORK;
    step_result result = exec_step(&r->executor, s);
    int count = follow_events(r, s->events, events);
    bool goes_on = count >= 0 && result != STEP_ENDED && result != STEP_RETURNED;
    bool fits = count >= 0 && fits_witness(r, s, conditions);
    while (w->forks.count) {
        state *other = vec_pop(&w->forks);
        bool is_closer = !has_only_conditions_of_path(r, s, conditions) &&
                         has_only_conditions_of_path(r, other, conditions);
        int other_count =
            fits && goes_on && !is_closer ? -1 : follow_events(r, other->events, events);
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
    pass_events(r, (uint64_t)MAX(count, 0));
    carry_over_bytes(r, s->events, events);
    return goes_on && w->work - r->work_before < MOST_WORK;
}

void rerun_finish(rerun *r)
{
    world *w = r->state->world;
    state_free(r->state);
    executor_free(&r->executor);
    model_free(&r->values);
    guide_free(&r->pins);
    map_free(&r->conditions);
    vec_free(&r->guide);
    vec_free(&r->memories);
    vec_free(&w->forks);
    w->forks = r->forks_before;
    w->work = r->work_before;
}
