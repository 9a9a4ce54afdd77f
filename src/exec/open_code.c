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

/* Of a temporary, the last one before its use. Of a variable, its only one. Or NULL. */
static const ir_instruction *find_assignment(const ir_instruction *user, uint32_t reg)
{
    const ir_function *function = user->function;
    const ir_instruction *found = NULL;
    for (const ir_instruction *at = user; at-- > function->blocks[user->block].instructions;)
        if (at->result_count && at->results->index == reg)
            return at;
    ir_each_instruction (at, function) {
        if (!at->result_count || at->results->index != reg || at->opcode == IR_FORGET)
            continue;
        if (found || !function->registers[reg].name || at->block >= user->block)
            return NULL;
        found = at;
    }
    return found;
}

/* Whether the operand is computed from parameters and constants alone, and if `may_load` from
 * memory. The recursion is as deep as the asserted expression. */
static bool is_from_parameters(const ir_instruction *user, ir_operand operand, bool may_load)
{
    if (operand.kind != IR_REGISTER)
        return true;
    const ir_instruction *at = find_assignment(user, operand.index);
    if (!at)
        return operand.index < user->function->parameter_count;
    bool is_pure = at->opcode <= IR_ELEMENT ||
                   (may_load &&
                    (at->opcode == IR_LOAD || (at->opcode == IR_CALL && at->block == user->block)));
    for (uint32_t i = 0; is_pure && i < at->operand_count; i++)
        is_pure = is_from_parameters(at, at->operands[i], may_load);
    return is_pure;
}

/* After that, an assertion about memory is about the function's own work. */
static bool follows_store_to_member(const ir_instruction *test)
{
    bool *follows = allocate_zeroed(test->function->block_count, sizeof *follows);
    bool result = false;
    ir_each_instruction (at, test->function) {
        follows[at->block] |= ir_stores_to_member(at);
        for (uint32_t i = 0; i < ir_target_count(at); i++)
            follows[at->targets[i]] |= follows[at->block];
        result |= at == test && follows[at->block];
    }
    free(follows);
    return result;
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

bool expects_memory_before(const machine *m, object_id id, term offset)
{
    enum { FAR_BEFORE = -1024 };
    const state *s = m->state;
    const object *o = state_object(s, id);
    bool expects = false;
    if (!m->executor->has_preconditions || o->storage != STORAGE_HEAP || !o->name ||
        state_decide(s, term_less(m->terms, offset, s->world->zero, true)) == ANSWER_NO)
        return false;
    vec_each (value, &s->values) {
        address a;
        expects |= *value && term_address(m->terms, *value, &a) && a.object == id &&
                   term_is_constant(m->terms, a.offset) &&
                   term_signed(m->terms, a.offset) <= FAR_BEFORE;
    }
    return expects;
}
