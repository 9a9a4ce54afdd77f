/* How a path of the abstract search waits, and how it ends. A path that meets a fault, or cannot
 * go on, leaves an alarm. The alarm keeps the branches that led to it and the places where its
 * lists were allocated, which is what refinement needs. */
#include "search/abstract/abstract.h"

void abstract_push(abstract_search *search, item_kind kind, summary *owner, state *s)
{
    worklist_push(&search->worklist,
                  (item){.kind = kind, .summary = owner, .summary_id = owner->id, .state = s});
}

void abstract_take_forks(abstract_search *search, item_kind kind)
{
    world *world = &search->analysis->world;
    vec_each (other, &world->forks)
        abstract_push(search, kind, search->current, *other);
    world->forks.count = 0;
}

static void note_sites(alarm_record *alarm, const state *s)
{
    each_object (o, s) {
        const ir_instruction *site = o->storage == STORAGE_HEAP ? allocation_site(o) : NULL;
        for (uint32_t i = 0; i < alarm->site_count; i++)
            site = alarm->sites[i] == site ? NULL : site;
        if (site && alarm->site_count < SITE_LIMIT)
            alarm->sites[alarm->site_count++] = site;
    }
}

static void add_alarm(abstract_search *search, const state *s, alarm_record alarm)
{
    alarm.comes_from_cell |= !alarm.key && s->world->has_lost_pointers;
    alarm.ends_copies = search->may_copy && s->world->tells_copies_apart;
    alarm.branches = history_share(search->current->way_in);
    history_add(&alarm.branches, (event){.kind = EVENT_SUMMARY, .other = history_share(s->events)});
    note_sites(&alarm, s);
    analysis_log_state(search->analysis, s, "fails");
    vec_push(&search->alarms, alarm);
}

static const cause *alarm_reason(analysis *analysis, const fault *f)
{
    const ir_instruction *at = fault_instruction(f);
    ir_location place = {0};
    if (at)
        place = at->location.file ? at->location : at->function->location;
    return analysis_keep(analysis, (cause){CAUSE_ALARM, place, .fault = f->kind});
}

static bool is_in_cell(const object *o, term symbol)
{
    for (uint32_t i = 0; o && o->array_count && o->arrays[0].stride > 1 && i < o->spans.count; i++)
        if (o->spans.items[i].kind == SPAN_VALUE && o->spans.items[i].value == symbol)
            return true;
    return false;
}

static bool comes_from_cell(const state *s, const fault *f)
{
    term_list symbols = {0};
    term_collect(s->terms, f->offset ? f->offset : f->pointer, TERM_HAS_SYMBOL, NULL, &symbols);
    bool is_found = false;
    vec_each (symbol, &symbols) {
        each_object (o, s)
            is_found = is_found || is_in_cell(o, *symbol);
        vec_each (global, &s->globals)
            is_found = is_found || is_in_cell(global->object, *symbol);
    }
    vec_free(&symbols);
    return is_found;
}

static bool passes_text(const state *s, const fault *f)
{
    return f->kind == FINDING_OUT_OF_BOUNDS && f->access == ACCESS_READ && f->has_object &&
           f->size == state_number(s, 1) && f->object.spans.count == 1 &&
           state_knows_equal(s, f->offset, f->object.size);
}

void abstract_report(void *context, state *s, const fault *f)
{
    abstract_search *search = context;
    analysis *analysis = search->analysis;
    uint64_t key = fault_key(f);
    if (map_get(&search->alarm_keys, key) || facts_are_refuted(s->facts) ||
        state_witness(s, NULL) == ANSWER_NO)
        return;
    map_put(&search->alarm_keys, key, 1);
    alarm_record alarm = {.key = key, .kind = f->kind, .reason = alarm_reason(analysis, f)};
    alarm.comes_from_cell = comes_from_cell(s, f);
    alarm.passes_text = passes_text(s, f);
    alarm.number = analysis->listener->alarmed(analysis->listener->context, s, f);
    add_alarm(search, s, alarm);
}

void abstract_end_path(abstract_search *search, state *s)
{
    const char *reason = s->abandoned;
    if (reason && !s->is_impossible && !facts_are_refuted(s->facts) &&
        !(*map_slot(&search->alarm_keys, hash_string(reason)))++)
        add_alarm(search, s,
                  (alarm_record){.reason = analysis_reason(search->analysis, s, reason)});
    state_free(s);
}

/* The cases that the look for leaks splits off end too. */
void abstract_end_with_leaks(abstract_search *search, state *s)
{
    world *world = &search->analysis->world;
    abstract_take_forks(search, ITEM_RUN);
    for (; s; s = world->forks.count ? vec_pop(&world->forks) : NULL) {
        if (!state_is_over(s))
            exec_collect_at_end(&search->analysis->executor, s);
        abstract_end_path(search, s);
    }
}
