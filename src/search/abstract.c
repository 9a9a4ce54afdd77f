#include "search/abstract.h"

#include "explain/describe.h"

/* Above the first rung, a loop keeps what it saw of on-demand memory up to this many states. */
enum { OUTSIDE_PATIENCE = 6 };
enum { OBJECT_LIMIT = 5000, TREE_WATCH_STATES = 3, TREE_NODES = 7 };

static void note_sites(alarm_record *alarm, const state *s)
{
    vec_each (o, &s->objects) {
        const ir_instruction *site =
            *o && (*o)->storage == STORAGE_HEAP ? allocation_site(*o) : NULL;
        for (uint32_t i = 0; i < alarm->site_count; i++)
            site = alarm->sites[i] == site ? NULL : site;
        if (site && alarm->site_count < SITE_LIMIT)
            alarm->sites[alarm->site_count++] = site;
    }
}

static void add_alarm(abstract_search *x, const state *s, alarm_record alarm)
{
    alarm.branches = history_share(x->current->way_in);
    history_add(&alarm.branches, (event){.kind = EVENT_SUMMARY, .other = history_share(s->events)});
    note_sites(&alarm, s);
    analysis_log_state(x->analysis, s, "fails");
    vec_push(&x->alarms, alarm);
}

static void report(void *context, state *s, const fault *f)
{
    abstract_search *x = context;
    analysis *a = x->analysis;
    uint64_t key = fault_key(f);
    if (map_get(&x->alarm_keys, key) || state_witness(s, NULL) == ANSWER_NO)
        return;
    map_put(&x->alarm_keys, key, 1);
    alarm_record alarm = {.key = key, .finding = describe_finding(&a->result.arena, s, f, NULL)};
    const source_place *place = &alarm.finding.place;
    alarm.reason =
        arena_format(&a->result.arena,
                     "%s%s%.0u: a possible %s could be neither confirmed nor ruled out; "
                     "an assumption about the inputs, or a model, may help",
                     place->file, place->line ? ":" : "", place->line, finding_kinds[f->kind].name);
    add_alarm(x, s, alarm);
}

void abstract_push(abstract_search *x, item_kind kind, summary *owner, state *s)
{
    agenda_push(&x->agenda,
                (item){.kind = kind, .summary = owner, .summary_id = owner->id, .state = s});
}

void abstract_take_forks(abstract_search *x, item_kind kind)
{
    world *w = &x->analysis->world;
    vec_each (other, &w->forks)
        abstract_push(x, kind, x->current, *other);
    w->forks.count = 0;
}

void abstract_end_path(abstract_search *x, state *s)
{
    const char *reason = s->abandoned;
    if (reason && !s->is_impossible && !(*map_slot(&x->alarm_keys, hash_string(reason)))++)
        add_alarm(x, s, (alarm_record){.reason = analysis_reason(x->analysis, s, reason)});
    state_free(s);
}

/* A path may have leaked before it ended. The cases that this splits off end too. */
static void end_with_leaks(abstract_search *x, state *s)
{
    world *w = &x->analysis->world;
    abstract_take_forks(x, ITEM_RUN);
    for (; s; s = w->forks.count ? vec_pop(&w->forks) : NULL) {
        if (!state_is_over(s))
            exec_collect_at_end(&x->analysis->executor, s);
        abstract_end_path(x, s);
    }
}

void abstract_watch_trees(abstract_search *x, const state *s)
{
    if (!x->precision.uses_trees)
        return;
    bool has_changed = observe_trees(s, x->shapes);
    /* A few nodes that branch may as well be lists with a common head. */
    uint32_t nodes = 0;
    vec_each (o, &s->objects) {
        const tree_shape *shape =
            *o && object_is_live_block(*o) ? tree_shape_of(x->shapes, *o) : NULL;
        bool is_nested =
            shape && (*o)->owner && tree_shape_of(x->shapes, state_object(s, (*o)->owner)) == shape;
        nodes += is_nested ? TREE_NODES / 2 : shape != NULL;
    }
    x->has_new_shapes |= x->precision.fold.trees ? has_changed : nodes >= TREE_NODES;
}

static uint32_t count_objects(const state *s)
{
    uint32_t count = 0;
    vec_each (o, &s->objects)
        count += *o != NULL;
    return count;
}

void abstract_store(abstract_search *x, table *t, state *s, item_kind kind)
{
    if (t->live_count >= TREE_WATCH_STATES || x->precision.fold.trees)
        abstract_watch_trees(x, s);
    if (t->widens && (!x->precision.level || t->live_count >= OUTSIDE_PATIENCE) &&
        holds_outside_memory(s)) {
        tidy_state(x->analysis, &x->precision, s);
        forget_outside(s);
    }
    abstract_state(x->analysis, &x->precision, s, table_is_crowded(t, &x->precision));
    abstract_take_forks(x, ITEM_ARRIVE);
    if (s->objects.count > OBJECT_LIMIT && count_objects(s) > OBJECT_LIMIT)
        s->abandoned = "the heap grows here in a shape that does not fold";
    int64_t index = state_is_over(s) ? TABLE_FAILED : table_add(t, x->analysis, &x->precision, s);
    if (index >= 0) {
        analysis_log_state(x->analysis, s, "arrives");
        analysis_log_state(x->analysis, t->entries.items[index].state, "stored");
    }
    if (index >= 0 && !t->entries.items[index].is_pending) {
        t->entries.items[index].is_pending = true;
        state *place = state_new(s->world, false);
        place->frames = s->frames;
        vec_unshare(&place->frames);
        agenda_push(&x->agenda,
                    (item){kind, x->current, x->current->id, place, t, (uint32_t)index, 0});
    }
    abstract_end_path(x, s);
}

static table *loop_table(abstract_search *x, const state *s)
{
    const frame *top = &vec_last(&s->frames);
    uint32_t path = world_path(s->world, top->caller, top->at)->id;
    table *t = map_get_pointer(&x->current->loop_heads, path);
    if (!t) {
        t = allocate_zeroed(1, sizeof *t);
        t->widens = true;
        vec_push(&x->tables, t);
        map_put_pointer(&x->current->loop_heads, path, t);
    }
    return t;
}

/* A loop runs as it is for as long as it does not fork. */
static bool passes_loop_head(abstract_search *x, const state *s, bool is_entry)
{
    table *t = loop_table(x, s);
    if (!is_entry)
        return t->lineage == s->lineage && t->unrolled++ < x->precision.unrolling;
    t->lineage = t->live_count ? 0 : s->lineage;
    t->unrolled = 0;
    return !t->live_count;
}

static bool must_wait(const abstract_search *x, state *s)
{
    item here = {.kind = ITEM_MERGE, .summary_id = x->current->id, .state = s};
    return x->agenda.heap.count && item_order(x->agenda.heap.items, &here) <= 0;
}

static bool enters_region(const abstract_search *x, const state *s, step_result result,
                          uint32_t from)
{
    const ir_instruction *at = vec_last(&s->frames).at;
    if (result == STEP_CALLED)
        return summary_applies(&x->precision, at->function);
    return at->function->blocks[at->block].is_loop_head && from < at->block &&
           !at->function->is_model;
}

void abstract_run_state(abstract_search *x, state *s)
{
    analysis *a = x->analysis;
    for (;;) {
        uint32_t from = vec_last(&s->frames).at->block;
        step_result result = exec_step(&a->executor, s);
        if (a->world.forks.count)
            abstract_take_forks(x, ITEM_RUN);
        if (result == STEP_GOES_ON)
            continue;
        const ir_instruction *at = vec_last(&s->frames).at;
        const ir_block *block = &at->function->blocks[at->block];
        if (result == STEP_ENDED || (result == STEP_RETURNED && !x->current->entry)) {
            end_with_leaks(x, s);
        } else if (result == STEP_RETURNED) {
            abstract_store(x, &x->current->exits, s, ITEM_EXIT);
        } else if (enters_region(x, s, result, from) && is_cut_point(x, s)) {
            abstract_push(x, ITEM_ENTER, x->current, s);
        } else if (result == STEP_CALLED && summary_applies(&x->precision, at->function)) {
            summary_call(x, s);
        } else if (block->is_loop_head &&
                   !passes_loop_head(x, s, result == STEP_CALLED || from < at->block)) {
            abstract_store(x, loop_table(x, s), s, ITEM_ROUND);
        } else if (block->predecessor_count > 1 && must_wait(x, s)) {
            abstract_push(x, ITEM_MERGE, x->current, s);
        } else if (analysis_is_cut_off(a)) {
            abstract_push(x, ITEM_RUN, x->current, s);
        } else {
            continue;
        }
        return;
    }
}

void abstract_run_stored(abstract_search *x, const state *stored)
{
    state *s = state_clone(stored);
    analysis_check(x->analysis, s);
    state_assume_structure(s);
    s->lineage = ++s->world->lineages;
    abstract_run_state(x, s);
}

static void arrive(abstract_search *x, state *s)
{
    const ir_instruction *at = vec_last(&s->frames).at;
    if (s->has_returned)
        abstract_store(x, &x->current->exits, s, ITEM_EXIT);
    else if (at == at->function->blocks->instructions && s->frames.count > 1 &&
             summary_applies(&x->precision, at->function))
        summary_call(x, s);
    else
        abstract_store(x, loop_table(x, s), s, ITEM_ROUND);
}

static void enter(abstract_search *x, state *s)
{
    const ir_instruction *at = vec_last(&s->frames).at;
    if (at->block && passes_loop_head(x, s, true))
        abstract_run_state(x, s);
    else
        arrive(x, s);
}

static void run_item(abstract_search *x, item it)
{
    x->current = it.summary;
    if (it.kind == ITEM_RUN) {
        abstract_run_state(x, it.state);
    } else if (it.kind == ITEM_ARRIVE) {
        arrive(x, it.state);
    } else if (it.kind == ITEM_ENTER) {
        enter(x, it.state);
    } else if (it.kind == ITEM_MERGE) {
        merge_waiting(x, it);
    } else {
        state_free(it.state);
        table_entry *entry = &it.table->entries.items[it.entry];
        entry->is_pending = false;
        if (entry->state && it.kind == ITEM_ROUND)
            abstract_run_stored(x, entry->state);
        else if (entry->state)
            summary_return(x, it.summary, entry->state);
    }
}

void abstract_init(abstract_search *x, analysis *a, const precision *p, tree_shapes *shapes)
{
    *x = (abstract_search){.analysis = a, .precision = *p, .shapes = shapes};
    vec_each (shape, shapes)
        if (shape->links.count > 1 && p->uses_trees)
            x->precision.fold.trees = shapes;
    abstract_push(x, ITEM_RUN, summary_new(x, a->request->harness), analysis_start(a, false));
}

bool abstract_run(abstract_search *x, uint64_t work)
{
    analysis *a = x->analysis;
    a->executor.report = report;
    a->executor.context = x;
    a->world.few_cells = x->precision.few_cells;
    uint64_t start = a->world.work;
    uint32_t alarm_count = x->alarms.count;
    while (x->agenda.heap.count && a->world.work - start < work && x->alarms.count == alarm_count &&
           !x->has_new_shapes && !analysis_is_cut_off(a)) {
        const item *next = x->agenda.heap.items;
        const ir_instruction *at = vec_last(&next->state->frames).at;
        if (next->kind == ITEM_ENTER && at != x->last_entered)
            cuts_take(x);
        x->last_entered = next->kind == ITEM_ENTER ? at : x->last_entered;
        run_item(x, agenda_pop(&x->agenda));
    }
    a->result.stats.abstract_steps += a->world.work - start;
    x->work += a->world.work - start;
    return x->agenda.heap.count > 0;
}

void abstract_free(abstract_search *x)
{
    agenda_free(&x->agenda);
    cuts_free(x);
    vec_each (m, &x->summaries)
        summary_free(*m);
    vec_each (t, &x->tables) {
        table_free(*t);
        free(*t);
    }
    vec_each (alarm, &x->alarms)
        history_release(alarm->branches);
    vec_free(&x->summaries);
    vec_free(&x->tables);
    vec_free(&x->alarms);
    map_free(&x->alarm_keys);
}
