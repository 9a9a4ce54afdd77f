/* The trace and the inputs of a confirmed finding, from the path's events and its witness. */
#include "explain/describe.h"

#include "smg/choice.h"

#include <inttypes.h>

/* A longer trace keeps its two ends. */
enum { TRACE_LIMIT = 4000, LISTED_BYTES = 4096 };

typedef struct narrator {
    arena *arena;
    const state *state;
    model *witness;
    VEC(trace_step) steps;
    input_list inputs;
    uint32_t event_count; /* before the fault */
    uint32_t moment;
    uint32_t input_moment; /* goes on after a leak */
    bool has_all_inputs;
    uint64_t largest_block;
    map tested; /* the uninitialised values that the path depends on */
} narrator;

static uint64_t value_of(narrator *n, term t)
{
    return model_evaluate(n->state->terms, n->witness, t);
}

static uint32_t depth_of(const call_path *caller)
{
    uint32_t depth = 0;
    for (; caller && depth < UINT8_MAX; caller = caller->caller)
        depth += !caller->instruction->function->is_model;
    return depth;
}

static void add_step(narrator *n, const event *e, step_kind kind, const char *text)
{
    const ir_instruction *at = own_instruction(e->instruction, e->caller);
    if (!at && kind == STEP_NOTE && !e->caller && e->instruction->location.file)
        at = e->instruction;
    uint32_t depth = depth_of(e->caller);
    depth -= depth && at != e->instruction;
    if (at || kind == STEP_NOTE)
        vec_push(&n->steps, (trace_step){kind, place_of(n->arena, at), depth, text, e->number, NULL,
                                         n->moment});
}

static finding_input *add_input(narrator *n, const event *e, input_kind kind, const char *name)
{
    vec_push(&n->inputs, (finding_input){.kind = kind,
                                         .moment = n->input_moment,
                                         .name = arena_string(n->arena, name),
                                         .place = place_of(n->arena, own_instruction(e->instruction,
                                                                                     e->caller))});
    return &vec_last(&n->inputs);
}

static void add_number(narrator *n, const event *e, input_kind kind)
{
    finding_input *input = add_input(n, e, kind, e->text ? e->text : "memory");
    input->bits = (uint8_t)term_width(n->state->terms, e->terms[0]);
    input->is_signed = e->number;
    input->value = value_of(n, e->terms[0]);
    if (input->is_signed)
        input->value = (uint64_t)signed_value(input->value, input->bits);
}

static void add_bytes(narrator *n, const event *e)
{
    uint64_t size = value_of(n, e->terms[1]);
    uint64_t listed = e->number ? MIN(size, LISTED_BYTES) : 0;
    /* A reproducer counts a harness's requests for bytes, so each lists at least one. */
    if (!listed && size && e->caller && e->caller->caller &&
        n->state->world->program->has_harness_calls)
        listed = 1;
    uint32_t first = n->inputs.count;
    /* A byte that no condition reads may be anything, but not 0 where there are none. */
    for (uint64_t offset = 0; offset < listed; offset++) {
        finding_input *input = add_input(n, e, INPUT_BYTE, library_name(e));
        input->value = !e->number || offset % e->number ? 0 : 'a';
        input->offset = offset;
        input->bits = 8;
    }
    vec_each (byte, &n->witness->bytes) {
        if (byte->memory != e->terms[0] || byte->offset >= size)
            continue;
        finding_input *input = byte->offset < listed ? &n->inputs.items[first + byte->offset]
                                                     : add_input(n, e, INPUT_BYTE, library_name(e));
        input->value = byte->value;
        input->offset = byte->offset;
        input->bits = 8;
    }
}

static void tell_inputs(narrator *n, const event *e)
{
    if (e->kind == EVENT_INPUT) {
        add_number(n, e, INPUT_VALUE);
    } else if (e->kind == EVENT_UNINITIALISED && map_get(&n->tested, e->terms[0])) {
        add_number(n, e, INPUT_UNINITIALISED);
    } else if (e->kind == EVENT_BYTES) {
        add_bytes(n, e);
    } else if (e->kind == EVENT_ALLOCATION_OUTCOME) {
        finding_input *input = add_input(n, e, INPUT_ALLOCATION, library_name(e));
        input->value = e->number;
        input->bits = 1;
    }
}

static void tell_step(narrator *n, const event *e)
{
    const ir_instruction *at = e->instruction;
    arena *a = n->arena;
    if (e->kind == EVENT_BRANCH && !at->function->is_model && (!at->text || *at->text)) {
        const char *value = e->number ? "true" : "false";
        add_step(n, e, STEP_BRANCH,
                 at->text ? arena_format(a, "`%s` is %s", at->text, value)
                          : arena_format(a, "the condition is %s", value));
    } else if (e->kind == EVENT_CALL) {
        add_step(n, e, STEP_CALL, arena_format(a, "calls `%s`", e->text));
    } else if (e->kind == EVENT_RETURN) {
        add_step(n, e, STEP_RETURN,
                 arena_format(a, "`%s` %s", at->function->name, at->text ? at->text : "returns"));
    } else if (e->kind == EVENT_ALLOCATE) {
        add_step(n, e, STEP_ALLOCATE,
                 arena_format(a, "`%s` allocates %" PRIu64 " bytes", library_name(e),
                              value_of(n, e->terms[0])));
    } else if (e->kind == EVENT_FREE) {
        add_step(n, e, STEP_FREE, arena_format(a, "`%s` frees a block", library_name(e)));
    } else if (e->kind == EVENT_ALLOCATION_OUTCOME && e->number) {
        add_step(n, e, STEP_INPUT, arena_format(a, "`%s` fails", library_name(e)));
    } else if (e->kind == EVENT_INPUT) {
        const finding_input *input = &vec_last(&n->inputs);
        add_step(n, e, STEP_INPUT,
                 input->is_signed
                     ? arena_format(a, "`%s` is %" PRId64, e->text, (int64_t)input->value)
                     : arena_format(a, "`%s` is %" PRIu64, e->text, input->value));
    } else if (e->kind == EVENT_NOTE) {
        add_step(n, e, STEP_NOTE, arena_string(a, e->text));
    } else if (e->kind == EVENT_GAP) {
        add_step(n, e, STEP_NOTE, "goes on with known values; these steps are left out");
    }
}

static void tell(void *context, const event *e)
{
    narrator *n = context;
    /* A leak is noticed late, and the rest of the path must run to show it natively. But a later
     * allocation that fails is no cause of it, and tends to end the run before the check at exit.
     */
    bool is_later = e->count > n->event_count;
    n->has_all_inputs |= is_later && e->kind == EVENT_ALLOCATION_OUTCOME && e->number;
    n->input_moment += is_moment(e);
    if (!n->has_all_inputs)
        tell_inputs(n, e);
    if (is_later)
        return;
    n->moment += is_moment(e);
    if (e->kind == EVENT_ALLOCATE)
        n->largest_block = MAX(n->largest_block, value_of(n, e->terms[0]));
    if (e->count <= TRACE_LIMIT || e->count + TRACE_LIMIT > n->event_count)
        tell_step(n, e);
}

void describe_trace(arena *arena, const state *s, const fault *f, model *witness, finding *result)
{
    narrator n = {.arena = arena, .state = s, .witness = witness, .event_count = f->event_count};
    term_list leaves = {0};
    term_list conditions = {0};
    state_conditions(s, &conditions);
    vec_each (condition, &conditions)
        term_collect(s->terms, *condition, TERM_UNINITIALISED, &n.tested, &leaves);
    vec_free(&conditions);
    vec_free(&leaves);
    event_list events = path_events(s, witness);
    describe_inputs(arena, s, witness, &events, tell, &n, &n.inputs);
    vec_push(&n.steps, (trace_step){STEP_FAULT, result->place,
                                    result->stack.count ? result->stack.count - 1 : 0,
                                    result->message, false, NULL, n.moment});
    result->trace = vec_to_arena(&n.steps, arena);
    result->trace_count = n.steps.count;
    result->inputs = vec_to_arena(&n.inputs, arena);
    result->input_count = n.inputs.count;
    result->largest_block = n.largest_block;
    vec_free(&events);
    map_free(&n.tested);
    vec_free(&n.steps);
    vec_free(&n.inputs);
}
