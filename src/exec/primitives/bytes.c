/* The primitives on ranges of bytes. Each checks its ranges, which may fork, before it writes. */
#include "exec/outside/callbacks.h"
#include "exec/primitives/primitives.h"
#include "smg/guide.h"

/* Arbitrary bytes are inputs, so an exact state names them. */
span arbitrary_span(state *s, term offset, term size, unsigned nonzero)
{
    span part = {.kind = SPAN_UNKNOWN, .nonzero = (uint8_t)nonzero};
    if (!s->is_exact)
        return part;
    part.value = state_symbol(s, s->world->width, 0);
    part.origin = offset;
    state_record(s,
                 (event){.kind = EVENT_BYTES, .number = part.nonzero, .terms = {part.value, size}});
    if (nonzero)
        history_add(&s->conditions, (event){.kind = EVENT_NONZERO,
                                            .number = part.nonzero,
                                            .terms = {part.value, s->world->zero, size}});
    return part;
}

/* Stand-ins are no inputs, so nothing records them. */
static span approximate_span(state *s, term offset, unsigned nonzero)
{
    span part = {.kind = SPAN_UNKNOWN, .nonzero = (uint8_t)nonzero};
    if (s->is_exact) {
        part.flags = TERM_APPROXIMATE;
        part.value = state_symbol(s, s->world->width, TERM_APPROXIMATE);
        part.origin = offset;
    }
    return part;
}

/* The cuts may fork, and must come before the bytes are named. */
static void cut_range(state *s, place *to, term size)
{
    to->offset = s->guide ? state_pin(s, to->offset) : to->offset;
    term end = term_add(s->terms, to->offset, s->guide ? state_pin(s, size) : size);
    span_cut(s, (place){to->object, end}, span_cut(s, *to, 0));
}

void fill_with_inputs(state *s, place to, term size)
{
    cut_range(s, &to, size);
    memory_fill(s, to, size, arbitrary_span(s, to.offset, size, 0));
}

/* False if there is nothing to do, or the instruction stops. */
bool resolve_bytes(machine *m, uint32_t operand, term size, access_kind access, place *at)
{
    return check_initialised(m, size) &&
           state_choose(m->state, term_not(m->terms, term_equals_constant(m->terms, size, 0))) &&
           resolve_range(m, operand_value(m, operand), size, access, at);
}

static void check_disjoint(machine *m, place a, term a_size, place b, term b_size,
                           bool may_coincide)
{
    state *s = m->state;
    if (a.object != b.object || !(m->executor->checks & CHECK_OVERLAP) ||
        (may_coincide && state_choose(s, term_equal(m->terms, a.offset, b.offset))))
        return;
    if (!state_choose(
            s, term_less_equal(m->terms, term_add(m->terms, a.offset, a_size), b.offset, true)) &&
        !state_choose(
            s, term_less_equal(m->terms, term_add(m->terms, b.offset, b_size), a.offset, true))) {
        fault f = fault_about(s, FINDING_OVERLAP, a.object);
        f.offset = term_subtract(m->terms, a.offset, b.offset);
        f.size = term_add(m->terms, a_size, b_size);
        raise_fault(m, f);
    }
}

void check_ranges_disjoint(machine *m)
{
    address at[2];
    term sizes[] = {operand_word(m, 1), operand_word(m, 3)};
    for (uint32_t side = 0; side < 2; side++)
        if (materialise_bases(m, operand_value(m, 2 * side)) ||
            !term_address(m->terms, choose_guards(m, operand_value(m, 2 * side)), &at[side]))
            return;
    if (at[0].object == at[1].object &&
        !state_choose(m->state, term_equals_constant(m->terms, sizes[0], 0)) &&
        !state_choose(m->state, term_equals_constant(m->terms, sizes[1], 0)))
        check_disjoint(m, (place){at[0].object, at[0].offset}, sizes[0],
                       (place){at[1].object, at[1].offset}, sizes[1], false);
}

void copy_bytes(machine *m, bool may_overlap)
{
    term size = operand_word(m, 2);
    place to;
    place from;
    if (!resolve_bytes(m, 1, size, ACCESS_READ, &from) ||
        !resolve_bytes(m, 0, size, ACCESS_WRITE, &to))
        return;
    if (!may_overlap)
        check_disjoint(m, to, size, from, size, true);
    if (state_object(m->state, from.object)->flags & OBJECT_OF_DEVICE)
        fill_with_inputs(m->state, to, size);
    else if (to.object != from.object || to.offset != from.offset)
        memory_copy(m->state, to, from, size);
    hand_over_stored(m, to.object, state_base(m->state, to.object, TARGET_FIRST));
}

/* A count whose bytes would not fit a pointer lies outside every object, so it saturates. */
static term size_of_elements(machine *m, term count, unsigned unit)
{
    state *s = m->state;
    term most = state_number(s, (int64_t)(bit_mask(s->world->width - 1) / unit));
    if (unit == 1 || state_choose(s, term_less_equal(m->terms, count, most, false)))
        return term_scale(m->terms, count, unit);
    return state_number(s, -(int64_t)unit);
}

void fill_bytes(machine *m)
{
    state *s = m->state;
    ir_primitive primitive = m->at->primitive;
    bool has_value = primitive == IR_PRIMITIVE_FILL;
    unsigned unit = primitive == IR_PRIMITIVE_FILL_ARBITRARY ? 1 : unit_operand(m, 2 + has_value);
    term size = size_of_elements(m, operand_word(m, 1 + has_value), unit);
    place to;
    if (!resolve_bytes(m, 0, size, ACCESS_WRITE, &to))
        return;
    span filling = {.kind = SPAN_FILL};
    if (has_value) {
        term value = facts_simplify(s->facts, operand_value(m, 1));
        filling.value =
            term_resize(m->terms, value, term_is_zero(m->terms, value) ? 8 : 8 * unit, false);
    } else {
        cut_range(s, &to, size);
        if (primitive == IR_PRIMITIVE_FILL_APPROXIMATE)
            filling = approximate_span(s, to.offset, constant_operand(m, 3) ? unit : 0);
        else
            filling = arbitrary_span(s, to.offset, size,
                                     primitive == IR_PRIMITIVE_FILL_NONZERO ? unit : 0);
    }
    memory_fill(s, to, size, filling);
}

term skip_nonzero(machine *m)
{
    state *s = m->state;
    unsigned unit = unit_operand(m, 2);
    term pointer = choose_guards(m, operand_value(m, 0));
    term limit = operand_word(m, 1);
    address a;
    if (state_choose(s, term_equals_constant(m->terms, limit, 0)) ||
        materialise_bases(m, pointer) || bind_foreign(m, pointer) ||
        !term_address(m->terms, pointer, &a) || !state_object(s, a.object)->spans.count ||
        !state_choose(s, term_less_equal(m->terms, state_object(s, a.object)->spans.items->start,
                                         a.offset, true)))
        return s->world->zero;
    term most = state_number(s, (int64_t)(bit_mask(s->world->width - 1) / unit));
    if (!state_choose(s, term_less_equal(m->terms, limit, most, false)))
        limit = most;
    bool is_uninitialised = false;
    term bytes = term_scale(m->terms, limit, unit);
    place from = {a.object, a.offset};
    memory_note_array(s, from, unit, 0);
    term done = memory_skip_nonzero(s, from, bytes, unit, &is_uninitialised);
    if (is_uninitialised && m->executor->checks & CHECK_UNINIT)
        raise_fault(m, fault_about(s, FINDING_UNINIT, a.object));
    linear count = facts_value(s->facts, done, true);
    if (done == bytes || unit == 1)
        return done == bytes ? limit : done;
    return linear_divide(&count, unit)
               ? linear_term(m->terms, &count, s->world->width)
               : term_binary(m->terms, TERM_UNSIGNED_DIVIDE, done, state_number(s, unit));
}
