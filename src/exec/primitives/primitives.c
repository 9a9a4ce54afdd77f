/* Picks who runs each operation of memprove.h, and itself runs those on values and control. */
#include "exec/primitives/primitives.h"

#include "exec/outside/callbacks.h"
#include "exec/primitives/queries.h"
#include "smg/guide.h"

static term fresh_number(machine *m, uint32_t bits_operand, unsigned flags)
{
    uint64_t bits = constant_operand(m, bits_operand);
    return state_symbol(m->state, bits >= 1 && bits <= 64 ? (unsigned)bits : 64, flags);
}

static term input(machine *m)
{
    term value = fresh_number(m, 1, 0);
    bool is_signed = constant_operand(m, 2);
    if (m->state->is_exact)
        state_record(m->state, (event){.kind = EVENT_INPUT,
                                       .number = is_signed,
                                       .terms = {value},
                                       .text = string_operand(m, 0)});
    return term_resize(m->terms, value, 64, is_signed);
}

static term on_demand(state *s)
{
    term pointer = state_symbol(s, s->world->width, TERM_FOREIGN);
    if (s->is_exact)
        state_record(s, (event){.kind = EVENT_FOREIGN, .terms = {pointer}});
    return pointer;
}

static void assume(machine *m)
{
    term holds = compare_values(m, IR_NOT_EQUAL, operand_value(m, 0),
                                term_constant(m->terms, 0, m->at->operands->width));
    if (machine_stops(m))
        return;
    /* To decide it would fix an input that the guide can still mend. The kernel's models bound
     * nearly every input, so that most runs would end here. */
    bool may_mend = is_guided(m->state, holds) && m->state->world->program->outside_frees_nothing &&
                    !term_is_constant(m->terms, holds);
    if (!may_mend && state_decide(m->state, holds) == ANSWER_NO) {
        m->has_ended = true;
        return;
    }
    /* A bound on a stand-in holds for the real value too, so it makes the path no less exact. */
    const char *inexact = m->state->inexact;
    state_assume(m->state, holds);
    if (m->at->function->is_model && m->state->frames.count > 1 &&
        strncmp(m->at->function->name, "__VERIFIER", strlen("__VERIFIER")) != 0)
        m->state->inexact = inexact;
}

static void fail(machine *m)
{
    finding_kind kind = finding_kind_named(string_operand(m, 0));
    if (kind == FINDING_KIND_COUNT) {
        m->state->abandoned = "memprove_fail is given a kind of finding that does not exist";
        return;
    }
    if (kind != FINDING_ASSERTION || !is_precondition(m))
        raise_fault(m, (fault){.kind = kind, .message = string_operand(m, 1)});
    m->has_ended = true;
}

/* As memprove.h numbers them. */
static unsigned target_of(machine *m, term pointer)
{
    enum { NO_OBJECT, OWN_OBJECT, OUTSIDE_OBJECT };
    address a;
    /* A choice between two numbers is no pointer from outside, even if its guard comes from there.
     */
    for (const term_node *node; (node = term_at(m->terms, pointer))->op == TERM_ITE;)
        pointer = node->args[state_choose(m->state, node->args[0]) ? 1 : 2];
    pointer = choose_guards(m, pointer);
    if (materialise_bases(m, pointer))
        return NO_OBJECT;
    if (term_address(m->terms, pointer, &a))
        return state_object(m->state, a.object)->storage == STORAGE_ON_DEMAND ? OUTSIDE_OBJECT
                                                                              : OWN_OBJECT;
    bool is_number = term_is_constant(m->terms, facts_simplify(m->state->facts, pointer));
    return !is_number && term_has(m->terms, pointer, TERM_FOREIGN) ? OUTSIDE_OBJECT : NO_OBJECT;
}

static term evaluate(machine *m)
{
    state *s = m->state;
    place at;
    switch (m->at->primitive) {
    case IR_PRIMITIVE_ALLOCATE:
        return allocate_block(m);
    case IR_PRIMITIVE_ALLOCATION_FAILS:
        return allocation_fails(m);
    case IR_PRIMITIVE_BLOCK_SIZE:
        return block_size(m);
    case IR_PRIMITIVE_ON_DEMAND:
        return on_demand(s);
    case IR_PRIMITIVE_SKIP_NONZERO:
        return skip_nonzero(m);
    case IR_PRIMITIVE_INPUT:
        return input(m);
    case IR_PRIMITIVE_APPROXIMATE:
        return term_resize(m->terms, fresh_number(m, 0, TERM_APPROXIMATE), 64, false);
    case IR_PRIMITIVE_GUESS:
        return term_resize(m->terms, fresh_number(m, 0, TERM_GUESS), 64, false);
    case IR_PRIMITIVE_IS_CONSTANT:
        return m->terms
            ->truth[term_is_constant(m->terms, facts_simplify(s->facts, operand_value(m, 0)))];
    case IR_PRIMITIVE_IS_KNOWN:
        return m->terms->truth[state_decide(s, term_equals_constant(m->terms, operand_value(m, 0),
                                                                    0)) == ANSWER_NO];
    case IR_PRIMITIVE_IS_PROOF:
        return m->terms->truth[!s->is_exact];
    case IR_PRIMITIVE_MAY_COPY:
        return m->terms->truth[!s->is_exact && !s->world->tells_copies_apart];
    case IR_PRIMITIVE_TARGET:
        return term_constant(m->terms, target_of(m, operand_value(m, 0)), 32);
    case IR_PRIMITIVE_INSPECT:
    case IR_PRIMITIVE_REACHES:
    case IR_PRIMITIVE_GLOBALS_CHANGED:
    case IR_PRIMITIVE_UNINTERPRETED:
        return answer_query(m);
    case IR_PRIMITIVE_FREE:
        free_block(m);
        break;
    case IR_PRIMITIVE_RESTRICT:
        restrict_block(m);
        break;
    case IR_PRIMITIVE_ESCAPE:
        escape_block(m);
        break;
    case IR_PRIMITIVE_LEND:
        lend_block(m);
        break;
    case IR_PRIMITIVE_CHECK_MEMBER:
        check_member(m);
        break;
    case IR_PRIMITIVE_COPY:
    case IR_PRIMITIVE_MOVE:
        copy_bytes(m, m->at->primitive == IR_PRIMITIVE_MOVE);
        break;
    case IR_PRIMITIVE_FILL:
    case IR_PRIMITIVE_FILL_ARBITRARY:
    case IR_PRIMITIVE_FILL_NONZERO:
    case IR_PRIMITIVE_FILL_APPROXIMATE:
        fill_bytes(m);
        break;
    case IR_PRIMITIVE_LIMIT:
        run_limit(m);
        break;
    case IR_PRIMITIVE_CHECK_READ:
        resolve_bytes(m, 0, operand_word(m, 1), ACCESS_READ, &at);
        break;
    case IR_PRIMITIVE_CHECK_WRITE:
        resolve_bytes(m, 0, operand_word(m, 1), ACCESS_WRITE, &at);
        break;
    case IR_PRIMITIVE_CHECK_DISJOINT:
        check_ranges_disjoint(m);
        break;
    case IR_PRIMITIVE_CHECK_INITIALISED:
        check_initialised(m, operand_value(m, 0));
        break;
    case IR_PRIMITIVE_ASSUME:
        assume(m);
        break;
    case IR_PRIMITIVE_VISIT:
        m->has_ended = is_visited(m);
        break;
    case IR_PRIMITIVE_KEEP_APART:
        s->stays_apart = true;
        break;
    case IR_PRIMITIVE_DOUBT:
        if (s->is_exact && !s->inexact)
            s->inexact = string_operand(m, 0);
        break;
    case IR_PRIMITIVE_FAIL:
        fail(m);
        break;
    case IR_PRIMITIVE_EXIT:
        check_cleanup(m);
        check_callbacks_ran(m->state);
        m->has_ended = true;
        break;
    case IR_PRIMITIVE_UNSUPPORTED:
        s->abandoned = string_operand(m, 0);
        break;
    case IR_PRIMITIVE_NOTE_CONDITION:
        note_condition(m->executor, string_operand(m, 0));
        break;
    case IR_PRIMITIVE_NOTE_ASSUMPTION:
        note_assumption(m->executor, string_operand(m, 0));
        break;
    case IR_PRIMITIVE_NOTE_STEP:
        if (s->is_exact)
            state_record(s, (event){.kind = EVENT_NOTE, .text = string_operand(m, 0)});
        break;
    case IR_PRIMITIVE_STAND_IN:
        if (!s->is_exact && resolve_pointer(m, operand_value(m, 0), ACCESS_READ, &at))
            state_writable(s, at.object)->stand_in = operand_value(m, 1);
        break;
    case IR_PRIMITIVE_SPOIL:
        if (!s->is_exact && resolve_pointer(m, operand_value(m, 0), ACCESS_READ, &at) &&
            state_object(s, at.object)->stand_in)
            state_writable(s, at.object)->is_spoiled = true;
        break;
    case IR_PRIMITIVE_PLOT:
        if (m->executor->plot)
            m->executor->plot(m->executor->plot_context, s, string_operand(m, 0));
        break;
    default:
        m->has_ended = true;
    }
    return 0;
}

void run_primitive(machine *m)
{
    term result = evaluate(m);
    if (!machine_stops(m))
        finish(m->state, result);
}
