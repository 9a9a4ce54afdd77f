/* A state keeps the events of all the paths that were merged into it, newest first. The trace, the
 * rerun and the transcript all need those of one execution, in their order. */
#include "explain/describe.h"

#include "base/words.h"
#include "ir/client.h"

event_list path_events(const state *s, model *witness)
{
    event_list events = {0};
    for (const event *e = s->events; e;) {
        vec_push(&events, e);
        bool takes_other =
            e->kind == EVENT_EITHER && !model_evaluate(s->terms, witness, e->terms[0]);
        e = takes_other ? e->other : e->earlier;
    }
    for (uint32_t i = 0, j = events.count; i + 1 < j; i++) {
        const event *early = events.items[--j];
        events.items[j] = events.items[i];
        events.items[i] = early;
    }
    return events;
}

bool is_moment(const event *e)
{
    return (e->kind >= EVENT_BRANCH && e->kind <= EVENT_ALLOCATION_OUTCOME) ||
           e->kind == EVENT_NOTE || e->kind == EVENT_GAP;
}

const char *library_name(const event *e)
{
    const ir_function *model = e->instruction->function;
    const call_path *caller = e->caller;
    for (; caller && caller->caller && caller->instruction->function->is_model;
         caller = caller->caller)
        model = caller->instruction->function;
    if (has_prefix(model->name, CLIENT_CALLBACK))
        return model->name + strlen(CLIENT_CALLBACK);
    return caller ? ir_called_name(caller->instruction, model) : model->name;
}
