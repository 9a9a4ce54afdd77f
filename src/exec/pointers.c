/* From a pointer to the place that it means, with the checks on the way. */
#include "exec/machine.h"
#include "smg/segment.h"

/* The pages at both ends of the address space hold no object. */
enum { GUARD_PAGE = 4096, ON_DEMAND_ALIGNMENT = 1 };

term choose_guards(machine *m, term value)
{
    const term_node *node = term_at(m->terms, value);
    if (!(node->flags & TERM_HAS_BASE))
        return value;
    if (node->op == TERM_ITE)
        return choose_guards(m, node->args[state_choose(m->state, node->args[0]) ? 1 : 2]);
    for (uint32_t i = 0; node->op == TERM_SUM && i < node->count; i++) {
        term arm = term_at(m->terms, node->args[i])->op == TERM_ITE
                       ? choose_guards(m, node->args[i])
                       : node->args[i];
        value = term_add_scaled(m->terms, value, term_subtract(m->terms, arm, node->args[i]),
                                node->factors[i]);
    }
    return value;
}

bool materialise_bases(machine *m, term value)
{
    if (m->state->is_exact || !term_has(m->terms, value, TERM_HAS_BASE))
        return false;
    term_list bases = {0};
    term_collect(m->terms, value, TERM_HAS_BASE, NULL, &bases);
    vec_each (base, &bases) {
        const term_node *node = term_at(m->terms, *base);
        if (!m->restarts && state_object(m->state, node->object)->kind == OBJECT_SEGMENT) {
            segment_materialise(m->state, node->object, node->target);
            m->restarts = true;
        }
    }
    vec_free(&bases);
    return m->restarts;
}

static term foreign_symbol(const machine *m, term pointer)
{
    const term_node *node = term_at(m->terms, pointer);
    if (!(node->flags & TERM_FOREIGN) || node->flags & TERM_HAS_BASE)
        return 0;
    if (node->op == TERM_SYMBOL)
        return pointer;
    for (uint32_t i = 0; node->op == TERM_SUM && i < node->count; i++)
        if (node->factors[i] == 1 && term_at(m->terms, node->args[i])->op == TERM_SYMBOL &&
            term_has(m->terms, node->args[i], TERM_FOREIGN))
            return node->args[i];
    return 0;
}

static term is_in_guard_page(const machine *m, term number)
{
    return term_less(m->terms, term_add_constant(m->terms, number, GUARD_PAGE),
                     state_number(m->state, 2 * (int64_t)GUARD_PAGE), false);
}

void settle_foreign(state *s, term symbol, term pointer, bool is_on_demand)
{
    if (s->is_exact)
        state_record(
            s, (event){.kind = EVENT_BOUND, .number = is_on_demand, .terms = {symbol, pointer}});
    state_replace(s, symbol, pointer);
}

/* The struct whose member the instruction accesses, if the pointer is the address of that member.
 */
static const ir_type *accessed_struct(const machine *m, term pointer, term symbol)
{
    const ir_instruction *at = m->at;
    if ((at->opcode != IR_LOAD && at->opcode != IR_STORE) || at->operands->kind != IR_REGISTER)
        return NULL;
    for (const ir_instruction *first = at->function->blocks[at->block].instructions; at-- > first;)
        if (at->result_count && at->results->index == m->at->operands->index)
            return at->opcode == IR_FIELD &&
                           pointer ==
                               term_add_constant(m->terms, symbol, (int64_t)at->operands[1].value)
                       ? at->type
                       : NULL;
    return NULL;
}

bool bind_foreign(machine *m, term pointer)
{
    state *s = m->state;
    term symbol = foreign_symbol(m, pointer);
    if (!symbol)
        return false;
    term is_null = term_equals_constant(m->terms, symbol, 0);
    if (term_has(m->terms, symbol, TERM_MAYBE_WILD) ? state_choose(s, is_null)
                                                    : state_decide(s, is_null) == ANSWER_YES)
        return false;
    if (state_decide(s, is_in_guard_page(m, symbol)) == ANSWER_YES)
        return false;
    term_list aliases = {0};
    vec_push(&aliases, symbol);
    vec_each (r, &s->facts->relations) {
        for (uint32_t i = 0; r->sum.count == 2 && !r->is_exclusion && i < 2; i++) {
            term other = atom_term(r->sum.atoms[i]);
            if (atom_term(r->sum.atoms[1 - i]) == symbol && foreign_symbol(m, other) == other &&
                term_width(m->terms, other) == s->world->width &&
                state_knows_equal(s, symbol, other))
                vec_push(&aliases, other);
        }
    }
    if (s->is_exact)
        state_assume_known(s, term_not(m->terms, is_null));
    int64_t reach = world_on_demand_reach(s->world);
    span contents = {.kind = SPAN_UNKNOWN,
                     .flags = term_at(m->terms, symbol)->flags &
                              (TERM_FOREIGN | TERM_APPROXIMATE | TERM_GUESS)};
    object_id id =
        add_region(s, STORAGE_ON_DEMAND, state_number(s, reach), ON_DEMAND_ALIGNMENT, contents);
    state_writable(s, id)->type = accessed_struct(m, pointer, symbol);
    state_writable(s, id)->spans.items->start = state_number(s, -reach);
    vec_each (alias, &aliases)
        settle_foreign(s, *alias, state_base(s, id, TARGET_FIRST), true);
    vec_free(&aliases);
    note_assumption(m->executor, "pointers from outside the program point to valid memory of any "
                                 "size, and to different objects unless the code compares them");
    note_condition(m->executor, UNSIZED_CONDITION);
    return m->restarts = true;
}

static void raise_wild(machine *m, term pointer, access_kind access)
{
    const term_node *node = term_at(m->terms, pointer);
    if (is_callers_own(m, pointer)) {
        m->has_ended = true;
        return;
    }
    if (node->flags & TERM_APPROXIMATE)
        m->state->inexact = "it uses a pointer that is not computed exactly";
    /* A test of a member's address for NULL leaves such a value, which no object of the kernel has.
     */
    term symbol = m->state->world->program->doubts_outside_indices ? foreign_symbol(m, pointer) : 0;
    if (symbol && m->state->is_exact &&
        state_decide(m->state, term_equals_constant(m->terms, symbol, 0)) != ANSWER_YES)
        m->state->inexact = "it needs a pointer in the kernel's data to be invalid";
    /* A mixture of addresses is wild only with inputs for which it lies outside their objects. */
    term_list bases = {0};
    term_collect(m->terms, pointer, m->state->is_exact ? TERM_HAS_BASE : 0, NULL, &bases);
    vec_each (base, &bases) {
        term size = state_object(m->state, term_at(m->terms, *base)->object)->size;
        term is_outside = term_less(m->terms, size, term_subtract(m->terms, pointer, *base), false);
        history_add(&m->state->conditions, (event){.kind = EVENT_CONDITION, .terms = {is_outside}});
    }
    vec_free(&bases);
    answer is_small = state_decide(
        m->state, term_less(m->terms, pointer, state_number(m->state, 1 << 20), false));
    bool is_null = is_small == ANSWER_YES || (is_small == ANSWER_MAYBE && !node->uninitialised &&
                                              node->op != TERM_SYMBOL && node->op != TERM_CONCAT);
    finding_kind kind = is_null ? FINDING_NULL_DEREF : FINDING_INVALID_DEREF;
    if (access == ACCESS_FREE)
        kind = FINDING_INVALID_FREE;
    raise_fault(m, (fault){.kind = kind, .access = access, .pointer = pointer});
}

bool resolve_pointer(machine *m, term pointer, access_kind access, place *result)
{
    state *s = m->state;
    address a;
    if (!term_address(m->terms, pointer, &a)) {
        pointer = choose_guards(m, pointer);
        if (!term_address(m->terms, pointer, &a)) {
            if (!bind_foreign(m, pointer) && check_initialised(m, pointer))
                raise_wild(m, pointer, access);
            return false;
        }
    }
    if (state_object(s, a.object)->kind == OBJECT_SEGMENT) {
        segment_materialise(s, a.object, a.target);
        m->restarts = true;
    }
    *result = (place){a.object, a.offset};
    return check_initialised(m, a.offset) && !machine_stops(m);
}

static bool is_within(state *s, const object *o, term offset, term size)
{
    terms *table = s->terms;
    const term_node *nodes[] = {term_at(table, offset), term_at(table, size),
                                term_at(table, o->size)};
    if (o->storage == STORAGE_ON_DEMAND) {
        term reach = o->size;
        state_assume(s, term_less(table, term_scale(table, reach, UINT64_MAX), offset, true));
        state_assume(s, term_less(table, size, reach, false));
        state_assume(s, term_less(table, offset, term_subtract(table, reach, size), true));
        return true;
    }
    if (nodes[0]->low >= 0 && nodes[1]->low >= 0 && nodes[2]->low >= nodes[1]->high &&
        nodes[0]->high <= nodes[2]->low - nodes[1]->high)
        return true;
    term room = term_subtract(table, o->size, size);
    return state_choose(s, term_less_equal(table, s->world->zero, size, true)) &&
           state_choose(s, term_less_equal(table, s->world->zero, offset, true)) &&
           state_choose(s, term_less_equal(table, offset, room, true));
}

static void note_unsized(executor *e, object_id id, const char *name)
{
    if (!(*map_slot(&e->noted, id))++)
        note_condition(e, arena_format(&e->world->arena,
                                       "`%s`, which the program only declares, is large enough",
                                       name));
}

/* Returns whether the path goes on. A volatile load is left to after_device_writes. */
static bool note_access(machine *m, object_id id, access_kind access)
{
    state *s = m->state;
    if (state_is_over(s))
        return false;
    if (state_object(s, id)->flags & OBJECT_COPY && access == ACCESS_WRITE) {
        give_up_copies(s);
        return false;
    }
    if (state_object(s, id)->flags & OBJECT_SHARED_WITH_DEVICE && access == ACCESS_READ &&
        !m->at->is_volatile && s->is_exact && !s->inexact)
        s->inexact = "it reads memory that a device may have written to, since it has its address";
    return true;
}

bool resolve_range(machine *m, term pointer, term size, access_kind access, place *result)
{
    state *s = m->state;
    if (!resolve_pointer(m, pointer, access, result))
        return false;
    const object *o = state_object(s, result->object);
    if (access == ACCESS_WRITE && o->storage == STORAGE_ON_DEMAND && !o->is_written) {
        state_writable(s, result->object)->is_written = true;
        o = state_object(s, result->object);
    }
    if (o->storage == STORAGE_GLOBAL && o->name &&
        term_at(m->terms, o->size)->low == world_on_demand_reach(s->world))
        note_unsized(m->executor, result->object, o->name);
    finding_kind kind = FINDING_OUT_OF_BOUNDS;
    if (o->flags & OBJECT_DEAD)
        kind = o->storage == STORAGE_STACK ? FINDING_USE_AFTER_SCOPE : FINDING_USE_AFTER_FREE;
    else if (o->storage == STORAGE_FUNCTION ||
             (access == ACCESS_WRITE && o->flags & OBJECT_CONSTANT))
        kind = FINDING_INVALID_DEREF;
    else if (is_within(s, o, result->offset, size))
        return note_access(m, result->object, access);
    if (kind == FINDING_OUT_OF_BOUNDS && state_object(s, result->object)->flags & OBJECT_ELASTIC) {
        m->has_ended = true;
        return false;
    }
    if (kind == FINDING_OUT_OF_BOUNDS && s->world->program->doubts_outside_indices &&
        term_has(m->terms, result->offset, TERM_FOREIGN))
        s->inexact = "its index is read from the kernel's data, which may keep it in range";
    if (kind == FINDING_OUT_OF_BOUNDS && expects_memory_before(m, result->object, result->offset))
        s->inexact = "the code expects its caller to own the memory before the buffer";
    fault f = fault_about(s, kind, result->object);
    f.access = access;
    f.offset = result->offset;
    f.size = size;
    if (term_has(m->terms, f.offset, TERM_APPROXIMATE) ||
        term_has(m->terms, size, TERM_APPROXIMATE))
        s->inexact = kind == FINDING_OUT_OF_BOUNDS
                         ? "it depends on a value that is not computed exactly"
                         : s->inexact;
    raise_fault(m, f);
    return false;
}
