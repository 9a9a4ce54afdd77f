/* One step of one state: picks who runs the instruction, and itself runs the jumps, loads, stores
 * and other small ones. An instruction with several outcomes forks, and each clone runs it again.
 */
#include "exec/devices.h"
#include "exec/machine.h"
#include "exec/outside/callbacks.h"
#include "ir/build.h"
#include "smg/anchors.h"
#include "smg/garbage.h"

enum {
    DROPS_BETWEEN_COLLECTIONS = 24,
    COLLECTION_SHARE = 4,
    ANCHORED_HEAP = 256,
    LONGEST_DELAY = 30000,
    FACTS_BETWEEN_PRUNINGS = 12,
    LONGEST_WAIT_OF_DROP = 4096
};

/* Where the part that runs goes on, past the code of others. What that would have written is then
 * uninitialised, like the result of an instruction that is left out. */
static uint32_t take_shortcuts(machine *m, uint32_t target)
{
    const ir_block *blocks = m->at->function->blocks;
    const term *registers = m->state->values.items + vec_last(&m->state->frames).first_value;
    for (;; m->state->world->work++) {
        const ir_shortcut *way = &m->executor->parts->shortcuts[blocks[target].instructions->id];
        if (!way->part || way->part == m->executor->part)
            return target;
        for (const ir_block *block = blocks + way->first; block < blocks + way->end; block++)
            for (const ir_instruction *at = block->instructions; at < ir_terminator(block); at++)
                for (uint32_t i = 0; i < at->result_count; i++)
                    if (registers[at->results[i].index])
                        set_register(m->state, at->results[i].index, 0);
        target = way->target;
    }
}

static step_result jump(machine *m, uint32_t target)
{
    state *s = m->state;
    const ir_function *function = m->at->function;
    if (m->executor->parts && m->executor->parts->shortcuts)
        target = take_shortcuts(m, target);
    const ir_block *block = &function->blocks[target];
    clear_dying(s, m->at);
    /* A temporary that only the other arm of a branch reads ends here. */
    const term *registers = s->values.items + vec_last(&s->frames).first_value;
    for (uint32_t i = function->register_count; m->at->opcode == IR_BRANCH && i-- > 0;) {
        if (function->registers[i].name)
            break;
        if (registers[i] && !ir_is_live(block, i))
            set_register(s, i, 0);
    }
    s->decided.count = 0;
    vec_last(&s->frames).at = block->instructions;
    return STEP_JUMPED;
}

/* What is left out leaves its results uninitialised, so a branch on them goes either way. */
static step_result leave_out(machine *m)
{
    if (ir_is_terminator(m->at->opcode))
        return STEP_ENDED;
    exec_resume(m->state, NULL, 0);
    return STEP_GOES_ON;
}

/* Whether the path has had to choose, as against finding the answer in its facts. */
static bool was_chosen(const machine *m, term condition)
{
    vec_each (known, &m->state->decided)
        if (*known == condition || *known == term_not(m->terms, condition))
            return true;
    return false;
}

static step_result run_branch(machine *m)
{
    term condition = operand_value(m, 0);
    if (!is_left_out(m->executor, m->at) && !check_initialised(m, condition))
        return STEP_ENDED;
    bool value = state_choose(m->state, condition);
    /* A model's test that the facts answer owes nothing to the guesses in it. */
    if (m->at->function->is_model && term_has(m->terms, condition, TERM_GUESS) &&
        !was_chosen(m, condition))
        condition = m->terms->truth[value];
    state_record(m->state, (event){.kind = EVENT_BRANCH, .number = value, .terms = {condition}});
    return state_is_over(m->state) ? STEP_ENDED : jump(m, m->at->targets[!value]);
}

/* Guarded values are for exact numbers: a join would lose them, and reachability needs to know. */
static term run_select(machine *m)
{
    term condition = operand_value(m, 0);
    term arms[] = {operand_value(m, 2), operand_value(m, 1)};
    unsigned flags = term_at(m->terms, arms[0])->flags | term_at(m->terms, arms[1])->flags;
    if (!m->state->is_exact || flags & (TERM_HAS_BASE | TERM_FOREIGN))
        return check_initialised(m, condition) ? arms[state_choose(m->state, condition)] : 0;
    return term_ite(m->terms, condition, arms[1], arms[0]);
}

static term run_element(machine *m)
{
    term base = operand_value(m, 0);
    term index = operand_value(m, 1);
    address a;
    /* In the sum, it would be unclear which of two foreign numbers is the pointer. */
    if (term_has(m->terms, index, TERM_FOREIGN) && bind_foreign(m, base))
        return 0;
    bool is_indexing = m->at->operands[1].kind != IR_CONSTANT || !m->at->count;
    if (!m->state->is_exact && is_indexing && term_address(m->terms, base, &a))
        memory_note_array(m->state, (place){a.object, a.offset}, m->at->size, m->at->count);
    return term_add_scaled(m->terms, base, index, m->at->size);
}

/* A variable argument of the other class would come from another register on a real machine. */
static bool check_argument_class(machine *m, place from)
{
    const call_path *origin = state_object(m->state, from.object)->allocated;
    const char *classes = origin ? origin->instruction->argument_classes : NULL;
    for (int64_t i = 0; classes && classes[i]; i++) {
        if (classes[i] != (m->at->loads_float ? 'i' : 'f') ||
            !state_choose(m->state, term_equals_constant(m->terms, from.offset, 4 * (uint64_t)i)))
            continue;
        const char *message =
            m->at->loads_float
                ? "a variable argument is read as floating point, but was passed as an integer or "
                  "a pointer"
                : "a variable argument is read as an integer or a pointer, but was passed as "
                  "floating point";
        raise_fault(m, (fault){.kind = FINDING_INVALID_DEREF, .message = message});
        return false;
    }
    return true;
}

static term run_load(machine *m)
{
    unsigned size = m->at->results->width / 8;
    place from;
    term input = 0;
    if (read_device(m, operand_value(m, 0), &input))
        return input;
    if (!resolve_range(m, operand_value(m, 0), state_number(m->state, size), ACCESS_READ, &from) ||
        !check_argument_class(m, from))
        return 0;
    return after_device_writes(m, from, memory_read(m->state, from, size));
}

static void run_store(machine *m)
{
    term value = operand_value(m, 1);
    term size = state_number(m->state, m->at->operands[1].width / 8);
    place to;
    if (write_device(m, operand_value(m, 0), value) ||
        !resolve_range(m, operand_value(m, 0), size, ACCESS_WRITE, &to))
        return;
    memory_write(m->state, to, value);
    if (m->state->world->program->outside_turn)
        hand_over_stored(m, to.object, value);
}

static term evaluate(machine *m)
{
    state *s = m->state;
    const ir_instruction *at = m->at;
    switch (at->opcode) {
    case IR_MOVE:
        return operand_value(m, 0);
    case IR_ZERO_EXTEND:
    case IR_SIGN_EXTEND:
    case IR_TRUNCATE:
        return term_resize(m->terms, operand_value(m, 0), at->results->width,
                           at->opcode == IR_SIGN_EXTEND);
    case IR_SELECT:
        return run_select(m);
    case IR_TRAILING_ZEROS:
        return count_trailing_zeros(m, operand_value(m, 0));
    case IR_FLOAT:
        return compute_float(m);
    case IR_APPROXIMATE:
        return state_symbol(s, at->results->width, TERM_APPROXIMATE);
    case IR_FIELD:
        if (at->type)
            learn_type(s, operand_value(m, 0), at->type);
        return term_add_constant(m->terms, operand_value(m, 0), (int64_t)at->operands[1].value);
    case IR_ELEMENT:
        return run_element(m);
    case IR_LOAD:
        return run_load(m);
    case IR_STORE:
        run_store(m);
        return 0;
    case IR_RELEASE:
        run_release(m);
        return 0;
    case IR_STACK_SAVE:
        return state_number(s, s->locals.count - vec_last(&s->frames).first_local);
    case IR_STACK_RESTORE:
        if (term_is_constant(m->terms, facts_simplify(s->facts, operand_value(m, 0))))
            release_locals(s, vec_last(&s->frames).first_local +
                                  (uint32_t)term_signed(
                                      m->terms, facts_simplify(s->facts, operand_value(m, 0))));
        else
            s->abandoned = "the stack is restored to an unknown mark";
        return 0;
    case IR_FORGET:
        return 0;
    default: {
        term a = operand_value(m, 0);
        return compute_binary(m, a, operand_value(m, 1));
    }
    }
}

/* Like an assertion, it may state what an unknown caller has to see to. */
static void run_unreachable(machine *m)
{
    if (!m->at->text || !(m->executor->checks & CHECK_DEREF))
        m->state->abandoned = "code that is marked unreachable is reached";
    else if (!is_precondition(m))
        raise_fault(m, (fault){.kind = FINDING_INVALID_DEREF,
                               .message = m->at->text,
                               .doubt = m->executor->has_preconditions
                                            ? "it may state what the caller has to see to"
                                            : NULL});
    m->has_ended = true;
}

static step_result dispatch(machine *m)
{
    if (is_left_out(m->executor, m->at) && m->at->opcode != IR_BRANCH)
        return leave_out(m);
    if (m->executor->examined)
        m->executor->examined[m->at->id] = 1;
    switch (m->at->opcode) {
    case IR_JUMP:
        return jump(m, m->at->targets[0]);
    case IR_BRANCH:
        return run_branch(m);
    case IR_CALL:
        return run_call(m);
    case IR_RETURN:
        return run_return(m);
    case IR_PRIMITIVE:
        run_primitive(m);
        break;
    case IR_ALLOCATE:
        run_allocate(m);
        break;
    case IR_UNREACHABLE:
        run_unreachable(m);
        break;
    case IR_UNSUPPORTED:
        m->state->abandoned = m->at->text;
        break;
    default: {
        term result = evaluate(m);
        if (!machine_stops(m))
            finish(m->state, result);
    }
    }
    return STEP_GOES_ON;
}

static bool lacks_anchors(const state *s)
{
    return s->is_read_alone && !s->has_anchors && s->objects.count > ANCHORED_HEAP;
}

/* A few long arrays cost more than the count of objects tells, so the next collection also waits
 * for what this one has cost beyond that. */
static void collect_now(executor *e, state *s)
{
    uint64_t start = e->world->work, expected = 2 * (uint64_t)s->objects.count;
    exec_collect(e, s);
    uint64_t excess = e->world->work - start - MIN(e->world->work - start, expected);
    if (lacks_anchors(s))
        anchor_all(s);
    s->collected_at =
        e->world->work + (s->is_read_alone ? COLLECTION_SHARE * MIN(excess, LONGEST_DELAY) : 0);
}

/* Keeps the lists of drops and facts short, at a constant cost for each step. */
static void keep_house(executor *e, state *s)
{
    /* An endless loop after a leak may drop nothing more. */
    s->steps_with_drops = s->drops.count ? s->steps_with_drops + 1 : 0;
    if (s->is_exact && e->world->work >= s->collected_at &&
        s->steps_with_drops > LONGEST_WAIT_OF_DROP + 64 * s->objects.count + s->values.count) {
        s->steps_with_drops = 0;
        collect_now(e, s);
    }
    if (s->drops.count >= s->settled_drop_count + DROPS_BETWEEN_COLLECTIONS) {
        if (s->objects.count > LARGE_HEAP)
            settle_drops(s);
        uint64_t cost = COLLECTION_SHARE * ((uint64_t)s->objects.count + s->values.count / 4);
        bool may_have_garbage = s->drops.count || s->dead_drop_count > s->objects.count / 2;
        if ((may_have_garbage || lacks_anchors(s)) && e->world->work >= s->collected_at + cost)
            collect_now(e, s);
        s->settled_drop_count = s->drops.count + s->drops.count / 2;
    }
    s->settled_drop_count = MIN(s->settled_drop_count, 2 * s->drops.count);
    if (s->facts->ranges.count > 2 * s->pruned_fact_count + FACTS_BETWEEN_PRUNINGS) {
        state_prune_facts(s);
        s->pruned_fact_count = s->facts->ranges.count + s->objects.count / 8;
    }
}

step_result exec_step(executor *e, state *s)
{
    if (!state_is_over(s))
        keep_house(e, s);
    if (state_is_over(s))
        return STEP_ENDED;
    machine m = {e, s, s->terms, vec_last(&s->frames).at, false, false};
    e->world->work++;
    step_result result = dispatch(&m);
    return m.has_ended || state_is_over(s) ? STEP_ENDED : result;
}
