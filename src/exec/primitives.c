/* The operations of memprove.h. */
#include "base/text.h"
#include "exec/machine.h"
#include "exec/outside/callbacks.h"
#include "exec/queries.h"

/* The flags of memprove_allocate. */
enum { ZEROED = 1, ARBITRARY = 2, NEVER_LEAKS = 4, NOT_FREEABLE = 8 };

static uint64_t constant_operand(machine *m, uint32_t index)
{
    term value = facts_simplify(m->state->facts, operand_value(m, index));
    if (term_is_constant(m->terms, value))
        return term_at(m->terms, value)->value;
    m->state->abandoned = "an argument of a primitive is not the constant that it must be";
    return 1;
}

static unsigned unit_operand(machine *m, uint32_t index)
{
    uint64_t unit = constant_operand(m, index);
    if (unit == 1 || unit == 2 || unit == 4 || unit == 8)
        return (unsigned)unit;
    m->state->abandoned = "the size of an element is not 1, 2, 4 or 8";
    return 1;
}

/* Each constant is read once, and its text lives as long as the world. */
static const char *string_operand(machine *m, uint32_t index)
{
    term pointer = operand_value(m, index);
    uint64_t key = (uint64_t)pointer << 32;
    const char *known = map_get_pointer(&m->executor->noted, key);
    address a;
    if (known || !term_address(m->terms, pointer, &a) || !is_static(a.object) ||
        !term_is_constant(m->terms, a.offset))
        return known ? known : "";
    const object *o = world_initial_object(m->state->world, a.object);
    text characters = {0};
    for (int64_t at = term_signed(m->terms, a.offset); at < term_signed(m->terms, o->size); at++) {
        term byte = object_peek(m->terms, o, at, 1);
        if (!byte || !term_is_constant(m->terms, byte) || term_is_zero(m->terms, byte))
            break;
        text_append(&characters, &(char){(char)term_at(m->terms, byte)->value}, 1);
    }
    known = text_finish(&characters, &m->state->world->arena);
    map_put_pointer(&m->executor->noted, key, known);
    return known;
}

/* Arbitrary bytes are inputs, so an exact state names them. */
static span arbitrary_span(state *s, term offset, term size, unsigned nonzero)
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

static term allocate(machine *m)
{
    state *s = m->state;
    term size = operand_word(m, 0);
    uint64_t alignment = constant_operand(m, 1);
    uint64_t flags = constant_operand(m, 2);
    if (!check_initialised(m, size))
        return 0;
    if (!state_choose(s, term_less_equal(m->terms, s->world->zero, size, true))) {
        note_assumption(m->executor, "no block takes more than half of the address space");
        m->has_ended = true;
        return 0;
    }
    span contents =
        flags & ARBITRARY ? arbitrary_span(s, s->world->zero, size, 0) : uninitialised_span(s);
    if (flags & ZEROED)
        contents = (span){.kind = SPAN_FILL, .value = term_constant(m->terms, 0, 8)};
    object_id id = add_region(s, STORAGE_HEAP, size, alignment, contents);
    state_writable(s, id)->flags = (flags & (NEVER_LEAKS | NOT_FREEABLE) ? OBJECT_NEVER_LEAKS : 0) |
                                   (flags & NOT_FREEABLE ? OBJECT_NOT_FREEABLE : 0);
    if (s->is_exact && !(flags & NOT_FREEABLE))
        state_record(s, (event){.kind = EVENT_ALLOCATE, .terms = {size}});
    return state_base(s, id, TARGET_FIRST);
}

static term allocation_fails(machine *m)
{
    state *s = m->state;
    if (m->executor->subject && s->frames.items->at != m->executor->subject)
        return m->terms->truth[0];
    if (!m->executor->malloc_never_fails) {
        state *failing = state_fork(s);
        state_record(failing, (event){.kind = EVENT_ALLOCATION_OUTCOME, .number = 1});
        finish(failing, m->terms->truth[1]);
    } else {
        note_assumption(m->executor, "allocations never fail");
    }
    if (s->is_exact)
        state_record(s, (event){.kind = EVENT_ALLOCATION_OUTCOME});
    return m->terms->truth[0];
}

/* The block that the pointer may free, or 0 if the instruction stops. */
static object_id freeable_block(machine *m, term pointer)
{
    state *s = m->state;
    place at;
    if (!resolve_pointer(m, pointer, ACCESS_FREE, &at))
        return 0;
    const object *o = state_object(s, at.object);
    bool is_block = o->storage == STORAGE_ON_DEMAND ||
                    (o->storage == STORAGE_HEAP && !(o->flags & OBJECT_NOT_FREEABLE) &&
                     state_choose(s, term_equals_constant(m->terms, at.offset, 0)));
    if (is_block && !(state_object(s, at.object)->flags & OBJECT_DEAD))
        return at.object;
    fault f = fault_about(s, is_block ? FINDING_DOUBLE_FREE : FINDING_INVALID_FREE, at.object);
    f.access = ACCESS_FREE;
    f.offset = at.offset;
    raise_fault(m, f);
    return 0;
}

static void free_block(machine *m)
{
    state *s = m->state;
    term pointer = choose_guards(m, operand_value(m, 0));
    /* Freeing an outside pointer is its first use, and no test of it: so it is not NULL. */
    if (!check_initialised(m, pointer) || bind_foreign(m, pointer) ||
        (!term_has(m->terms, pointer, TERM_HAS_BASE) &&
         state_choose(s, term_equals_constant(m->terms, pointer, 0))))
        return;
    object_id id = freeable_block(m, pointer);
    if (!id)
        return;
    if (s->is_exact)
        state_record(s, (event){.kind = EVENT_FREE});
    memory_kill(s, id);
    state_writable(s, id)->flags = OBJECT_DEAD;
}

static void restrict_block(machine *m)
{
    enum { IS_LIVE = 4, IS_WRITABLE = 8 };
    state *s = m->state;
    uint64_t kind = constant_operand(m, 1);
    place at;
    if (!resolve_pointer(m, operand_value(m, 0), ACCESS_FREE, &at))
        return;
    if (!object_is_live_block(state_object(s, at.object))) {
        s->abandoned = "memprove_restrict is given no live heap block";
    } else if (kind & IS_LIVE) {
        object *o = state_writable(s, at.object);
        o->flags = (o->flags & ~OBJECT_CONSTANT) | (kind & IS_WRITABLE ? 0 : OBJECT_CONSTANT);
    } else {
        if (s->is_exact)
            state_record(s, (event){.kind = EVENT_FREE});
        memory_kill(s, at.object);
        state_writable(s, at.object)->flags = OBJECT_DEAD;
    }
}

static void escape(machine *m)
{
    term pointer = operand_value(m, 0);
    address a;
    if (!term_address(m->terms, pointer, &a) || materialise_bases(m, pointer))
        return;
    const object *o = state_object(m->state, a.object);
    if (object_is_live_block(o) && !(o->flags & OBJECT_KEPT))
        state_writable(m->state, a.object)->flags |= OBJECT_KEPT;
    hand_over_stored(m, 0, pointer);
}

static term block_size(machine *m)
{
    object_id id = freeable_block(m, operand_value(m, 0));
    return id ? state_object(m->state, id)->size : 0;
}

/* False if there is nothing to do, or the instruction stops. */
static bool resolve_bytes(machine *m, uint32_t operand, term size, access_kind access, place *at)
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

static void check_ranges_disjoint(machine *m)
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

static void copy(machine *m, bool may_overlap)
{
    term size = operand_word(m, 2);
    place to;
    place from;
    if (!resolve_bytes(m, 1, size, ACCESS_READ, &from) ||
        !resolve_bytes(m, 0, size, ACCESS_WRITE, &to))
        return;
    if (!may_overlap)
        check_disjoint(m, to, size, from, size, true);
    if (to.object != from.object || to.offset != from.offset)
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

static void fill(machine *m)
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
        /* The cuts may fork, and must come before the bytes are named. */
        span_cut(s, (place){to.object, term_add(m->terms, to.offset, size)}, span_cut(s, to, 0));
        if (primitive == IR_PRIMITIVE_FILL_APPROXIMATE)
            filling = approximate_span(s, to.offset, constant_operand(m, 3) ? unit : 0);
        else
            filling = arbitrary_span(s, to.offset, size,
                                     primitive == IR_PRIMITIVE_FILL_NONZERO ? unit : 0);
    }
    memory_fill(s, to, size, filling);
}

static term skip_nonzero(machine *m)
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
    if (state_decide(m->state, holds) == ANSWER_NO) {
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
        return allocate(m);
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
    case IR_PRIMITIVE_TARGET:
        return term_constant(m->terms, target_of(m, operand_value(m, 0)), 32);
    case IR_PRIMITIVE_INSPECT:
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
        escape(m);
        break;
    case IR_PRIMITIVE_COPY:
    case IR_PRIMITIVE_MOVE:
        copy(m, m->at->primitive == IR_PRIMITIVE_MOVE);
        break;
    case IR_PRIMITIVE_FILL:
    case IR_PRIMITIVE_FILL_ARBITRARY:
    case IR_PRIMITIVE_FILL_NONZERO:
    case IR_PRIMITIVE_FILL_APPROXIMATE:
        fill(m);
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
