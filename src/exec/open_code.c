/* Two rules for code whose caller is unknown: which assertions are the caller's to keep, and which
 * of the caller's blocks the code must not lose. */
#include "exec/machine.h"

/* Whether the operand is computed, within the block, from parameters and constants alone. The
 * recursion is as deep as the asserted expression. */
static bool is_from_parameters(const ir_instruction *user, ir_operand operand)
{
    const ir_function *function = user->function;
    if (operand.kind != IR_REGISTER)
        return true;
    for (const ir_instruction *at = user; at > function->blocks[user->block].instructions;) {
        at--;
        if (!at->result_count || at->results->index != operand.index)
            continue;
        bool is_pure = at->opcode <= IR_ELEMENT;
        for (uint32_t i = 0; is_pure && i < at->operand_count; i++)
            is_pure = is_from_parameters(at, at->operands[i]);
        return is_pure;
    }
    return operand.index < function->parameter_count;
}

/* The last branch is the assertion's test. */
static bool rests_on_caller(const state *s)
{
    const event *e = s->events;
    while (e && e->kind != EVENT_BRANCH)
        e = e->earlier;
    if (!e || term_is_constant(s->terms, e->terms[0]))
        return false;
    return term_has(s->terms, e->terms[0], TERM_FOREIGN) ||
           (!e->instruction->function->is_model &&
            is_from_parameters(e->instruction, e->instruction->operands[0]));
}

/* A call sequence may break any precondition, since it knows none. */
bool is_precondition(machine *m)
{
    executor *e = m->executor;
    if (!e->has_preconditions || (!e->subject && !rests_on_caller(m->state)))
        return false;
    const ir_instruction *at = m->at;
    for (const call_path *path = vec_last(&m->state->frames).caller; path && at->function->is_model;
         path = path->caller)
        at = path->instruction;
    if (e->checks & CHECK_ASSERTION && !e->subject) {
        const char *sentence = arena_format(
            &e->world->arena, "the caller makes the assertion at %s:%u hold",
            at->location.file ? at->location.file : at->function->name, at->location.line);
        note_assumption(e, sentence);
        note_condition(e, sentence);
    }
    return true;
}

/* The code has not used the old pointer yet, and replacing it is no test for NULL. So one case goes
 * on knowing nothing new, and in the other it is a block. */
static bool bind_if_outside(machine *m, term old, place to, term replacement)
{
    state *s = m->state;
    answer is_null = state_decide(s, term_equals_constant(m->terms, old, 0));
    if (term_at(m->terms, old)->op != TERM_SYMBOL || is_null == ANSWER_YES ||
        (term_at(m->terms, old)->flags & TERM_ORIGIN_FLAGS) != TERM_FOREIGN)
        return false;
    if (is_null == ANSWER_MAYBE) {
        state *unchanged = state_fork(s);
        memory_write(unchanged, to, replacement);
        finish(unchanged, 0);
    }
    return bind_foreign(m, old);
}

/* A pointer that the code never read may be uninitialised, as in a constructor, and stays alone. */
bool take_ownership(machine *m, place to, term replacement)
{
    state *s = m->state;
    const map *stores = m->executor->owning_stores;
    if (!stores || !map_get(stores, m->at->id) || !term_is_constant(m->terms, to.offset))
        return true;
    term old = object_peek(m->terms, state_object(s, to.object), term_signed(m->terms, to.offset),
                           s->world->width / 8);
    address a;
    if (!old || old == replacement)
        return true;
    if (!term_address(m->terms, old, &a))
        return !bind_if_outside(m, old, to, replacement);
    const object *o = state_object(s, a.object);
    if (o->storage != STORAGE_ON_DEMAND || o->flags & (OBJECT_DEAD | OBJECT_OWNED))
        return true;
    if (materialise_bases(m, old))
        return false;
    state_writable(s, a.object)->flags |= OBJECT_OWNED;
    return true;
}
