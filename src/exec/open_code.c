/* Rules for code whose caller is generated: which of its calls are under test, which assertions are
 * the caller's to keep, which pointers stand for its own data, and which states it has seen. */
#include "exec/machine.h"
#include "ir/build.h"
#include "ir/client.h"
#include "smg/fingerprint.h"

bool is_in_subject(const executor *e, const ir_instruction *at)
{
    return !e->subject || (at->location.file == e->subject->location.file &&
                           at->location.line == e->subject->location.line);
}

/* Whether the operand is computed, within the block, from parameters and constants alone, and if
 * `may_load` from memory. The recursion is as deep as the asserted expression. */
static bool is_from_parameters(const ir_instruction *user, ir_operand operand, bool may_load)
{
    const ir_function *function = user->function;
    if (operand.kind != IR_REGISTER)
        return true;
    for (const ir_instruction *at = user; at > function->blocks[user->block].instructions;) {
        at--;
        if (!at->result_count || at->results->index != operand.index)
            continue;
        bool is_pure = at->opcode <= IR_ELEMENT ||
                       (may_load && (at->opcode == IR_LOAD || at->opcode == IR_CALL));
        for (uint32_t i = 0; is_pure && i < at->operand_count; i++)
            is_pure = is_from_parameters(at, at->operands[i], may_load);
        return is_pure;
    }
    return operand.index < function->parameter_count;
}

/* After that, an assertion about memory is about the function's own work. */
static bool follows_store_to_member(const ir_instruction *test)
{
    ir_each_instruction (at, test->function) {
        if (at == test)
            return false;
        if (at->opcode == IR_STORE && at->text && strstr(at->text, "->"))
            return true;
    }
    return false;
}

/* The last branch is the assertion's test. In a helper, a failure that is certain is the fault of
 * the library's own call. */
static bool rests_on_caller(const executor *e, const state *s)
{
    const event *last = s->events;
    while (last && last->kind != EVENT_BRANCH)
        last = last->earlier;
    if (!last)
        return false;
    const ir_instruction *test = last->instruction;
    bool is_in_entry = last->caller && !last->caller->caller;
    if (term_has(s->terms, last->terms[0], TERM_FOREIGN))
        return true;
    bool may_load = (is_in_entry || e->subject) && !follows_store_to_member(test);
    return !test->function->is_model && (may_load || !term_is_constant(s->terms, last->terms[0])) &&
           is_from_parameters(test, test->operands[0], may_load);
}

bool is_precondition(machine *m)
{
    executor *e = m->executor;
    if (!e->has_preconditions || !rests_on_caller(e, m->state))
        return false;
    const ir_instruction *at = m->at;
    for (const call_path *path = vec_last(&m->state->frames).caller; path && at->function->is_model;
         path = path->caller)
        at = path->instruction;
    if (e->checks & CHECK_ASSERTION) {
        const char *sentence = arena_format(
            &e->world->arena, "the caller makes the assertion at %s:%u hold",
            at->location.file ? at->location.file : at->function->name, at->location.line);
        note_assumption(e, sentence);
        note_condition(e, sentence);
    }
    return true;
}

bool is_callers_own(const machine *m, term pointer)
{
    term_list leaves = {0};
    bool is_own = false;
    if (m->executor->subject)
        term_collect(m->terms, pointer, TERM_HAS_SYMBOL, NULL, &leaves);
    vec_each (leaf, &leaves)
        is_own |= term_width(m->terms, *leaf) == CLIENT_OPAQUE_BITS;
    vec_free(&leaves);
    return is_own;
}

bool is_visited(machine *m)
{
    uint32_t visits = ++m->state->visits;
    if (visits > m->at->operands->value)
        return true;
    if (m->state->guide)
        return false;
    uint64_t *fewest = map_slot(&m->executor->visited, state_fingerprint(m->state));
    bool is_known = *fewest && *fewest <= visits;
    *fewest = is_known ? *fewest : visits;
    return is_known;
}
