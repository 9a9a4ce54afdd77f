/* The events of a sprint. A trace shows only the two ends of a long path, so the journal is a ring.
 * Its first round goes to the state's history when it is full, and its last when the sprint lands.
 * One EVENT_GAP stands for all between. */
#include "exec/sprint/runner.h"

static const journal_entry *entry_at(const sprint *run, uint64_t position)
{
    return &run->journal.items[position % JOURNAL_ENTRIES];
}

/* Tells the entries from this position on. `caller` is that of the first. */
static void tell(sprint *run, uint64_t first, const call_path *caller)
{
    state *s = run->state;
    for (uint64_t i = first; i < run->entry_count; i++) {
        const journal_entry *entry = entry_at(run, i);
        event e = {.kind = entry->kind, .instruction = entry->at, .caller = caller};
        if (entry->kind == EVENT_BRANCH) {
            e.number = entry->number;
            e.terms[0] = s->terms->truth[entry->number];
        } else if (entry->kind == EVENT_CALL) {
            e.text = entry->other->function->name;
            caller = world_path(s->world, caller, entry->at);
        } else {
            caller = caller->caller;
        }
        if (entry->is_event)
            history_add(&s->events, e);
    }
}

void journal_add_slowly(sprint *run, journal_entry entry)
{
    if (run->entry_count < JOURNAL_ENTRIES) {
        vec_push(&run->journal, entry);
        return;
    }
    tell(run, 0, run->frames.items->caller);
    run->told_count = run->event_count;
    run->journal.items[0] = entry;
}

uint64_t journal_land(sprint *run)
{
    state *s = run->state;
    uint64_t first = run->entry_count <= JOURNAL_ENTRIES
                         ? 0
                         : MAX(JOURNAL_ENTRIES, run->entry_count - JOURNAL_ENTRIES);
    uint64_t gap = run->event_count - run->told_count;
    const call_path *caller = top_caller(run);
    for (uint64_t i = run->entry_count; i-- > first;) {
        const journal_entry *entry = entry_at(run, i);
        gap -= entry->is_event;
        if (entry->kind == EVENT_RETURN)
            caller = world_path(s->world, caller, entry->other);
        else if (entry->kind == EVENT_CALL)
            caller = caller->caller;
    }
    if (gap)
        history_add(&s->events, (event){.kind = EVENT_GAP,
                                        .terms = {term_constant(s->terms, gap, 64)},
                                        .instruction = entry_at(run, first)->at,
                                        .caller = caller});
    tell(run, first, caller);
    return gap;
}
