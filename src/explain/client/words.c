/* The reader of a finding is not told how the client came to its calls. Each call shows with its
 * arguments, as in `the caller calls parse("tru", 3)`, and each buffer is one input. */
#include "explain/client/words.h"

#include "base/words.h"
#include "explain/client/spelling.h"
#include "ir/client.h"

enum { LISTED_BYTES = 4096 };

static const char *step_text(const speller *s, const script_action *action)
{
    if (action->kind == ACTION_CALL)
        return arena_format(s->arena, CLIENT_STEP "%s", spell_call(s, action));
    if (action->kind == ACTION_FREE)
        return arena_format(s->arena, CLIENT_STEP "free(%s)",
                            spell_script_value(s, action->target));
    return arena_format(s->arena, "the caller sets %s = %s", spell_script_value(s, action->target),
                        spell_script_value(s, *action->values));
}

static bool sets_member(const client_script *script, const script_action *action)
{
    return action->kind == ACTION_ASSIGN && action->target.kind == SCRIPT_CONTENT &&
           (action->is_in_place || is_record(script->variables.items[action->target.index].type));
}

/* The note of a call is the last event before it, but for the call itself. The stores that prepare
 * the call are shown before that note. */
static void word_steps(arena *arena, finding *finding)
{
    const client_script *script = &finding->client;
    const script_action *next = script->actions.items, *end = next + script->actions.count;
    speller s = {script, arena, .is_for_reader = true};
    VEC(trace_step) steps = {0};
    for (uint32_t i = 0; i < finding->trace_count; i++) {
        trace_step step = finding->trace[i];
        const script_action *call = next;
        bool is_call = step.kind == STEP_NOTE && has_prefix(step.text, CLIENT_STEP);
        while (is_call && call < end &&
               (call->moment < step.moment ||
                (call->kind != ACTION_CALL && call->kind != ACTION_FREE)))
            next = call++->kind == ACTION_CALL ? call : next;
        for (; is_call && call < end && next <= call; next++) {
            step.text = next == call || sets_member(script, next) ? step_text(&s, next) : NULL;
            if (step.text && next != call)
                vec_push(&steps, step);
        }
        vec_push(&steps, step);
    }
    finding->trace = vec_to_arena(&steps, arena);
    finding->trace_count = steps.count;
    vec_free(&steps);
}

static void list_buffer(input_list *inputs, const script_variable *v, uint32_t moment, arena *arena)
{
    finding_input input = {INPUT_BYTE, v->name, place_of(arena, NULL), .bits = 8, .moment = moment};
    input.text = arena_format(arena, "%s = %s", v->name, v->preview);
    for (; input.offset < (v->bytes && inputs->count < LISTED_BYTES ? v->size : 1);
         input.offset++) {
        input.value = v->bytes ? v->bytes[input.offset] : v->first_byte;
        vec_push(inputs, input);
        input.text = "";
    }
}

static bool is_clients_own(const finding_input *input)
{
    return strcmp(input->name, CLIENT_CHOICE) == 0 ||
           (input->kind == INPUT_BYTE && !*input->place.function);
}

static void word_inputs(arena *arena, finding *finding)
{
    const client_script *script = &finding->client;
    const script_action *next = script->actions.items, *end = next + script->actions.count;
    input_list inputs = {0};
    for (uint32_t i = 0; i <= finding->input_count; i++) {
        const finding_input *input = i < finding->input_count ? &finding->inputs[i] : NULL;
        for (; next < end && (!input || next->moment < input->moment); next++)
            if (next->kind == ACTION_DECLARE && script->variables.items[next->target.index].preview)
                list_buffer(&inputs, &script->variables.items[next->target.index], next->moment,
                            arena);
        if (input && !is_clients_own(input))
            vec_push(&inputs, *input);
    }
    finding->inputs = vec_to_arena(&inputs, arena);
    finding->input_count = inputs.count;
    vec_free(&inputs);
}

/* The client loses a pointer when it overwrites it, or lets go of an object that it has ended. */
static void explain_loss(arena *arena, const fault *fault, finding *finding)
{
    trace_step *last = &finding->trace[finding->trace_count - 1];
    const ir_instruction *at = fault->instruction;
    const ir_function *destructor = NULL;
    vec_each (action, &finding->client.actions)
        if (action->kind == ACTION_CALL && action->moment <= last->moment)
            destructor = action->function;
    if (at->opcode == IR_STORE && at->text)
        finding->message =
            arena_format(arena, "%s when the caller sets `%s`", finding->message, at->text);
    else if (destructor && !fault->caller)
        finding->message = arena_format(arena, "%s after `%s`, which does not free it",
                                        finding->message, destructor->name);
    last->text = finding->message;
}

void describe_client(arena *arena, const fault *fault, finding *finding)
{
    if (finding->kind == FINDING_LEAK && !own_instruction(fault->instruction, fault->caller))
        explain_loss(arena, fault, finding);
    word_steps(arena, finding);
    word_inputs(arena, finding);
}
