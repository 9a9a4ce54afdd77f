/* The primitives with which a harness asks about the state without touching it: what a pointer
 * leads to, whether a call has left anything in the globals, and the value of an uninterpreted
 * function. None of them can fault. */
#include "exec/primitives/queries.h"

#include "exec/machine.h"
#include "smg/garbage.h"

/* The symbols from here on name uninterpreted functions. No state counts so far. */
enum { FIRST_FUNCTION_SYMBOL = 1 << 30, TABLES_OF_A_FUNCTION = 64 };

static unsigned kind_of(const object *o)
{
    if (o->storage == STORAGE_ON_DEMAND)
        return IR_IS_UNKNOWN;
    return IR_IS_OBJECT | (o->flags & OBJECT_DEAD ? 0 : IR_IS_LIVE) |
           (o->flags & (OBJECT_DEAD | OBJECT_CONSTANT) ? 0 : IR_IS_WRITABLE) |
           (o->storage == STORAGE_HEAP ? IR_IS_HEAP : 0) |
           (o->flags & OBJECT_COPY ? IR_IS_COPY : 0) |
           (object_is_live_block(o) && !(o->flags & OBJECT_NOT_FREEABLE) ? IR_IS_FREEABLE : 0);
}

static term inspect(machine *m)
{
    state *s = m->state;
    term pointer = choose_guards(m, operand_word(m, 0));
    uint64_t question = m->at->operands[1].value;
    address a;
    if (materialise_bases(m, pointer))
        return 0;
    if (!term_address(m->terms, pointer, &a)) {
        bool is_known = term_is_constant(m->terms, facts_simplify(s->facts, pointer));
        return question == IR_ASK_OFFSET ? pointer
                                         : state_number(s, question == IR_ASK_KIND && !is_known);
    }
    const object *o = state_object(s, a.object);
    if (question == IR_ASK_KIND)
        return state_number(s, kind_of(o));
    return question == IR_ASK_OFFSET ? a.offset : o->size;
}

static bool share_block(const state *s, const uint8_t *marks, term other)
{
    uint8_t *others = allocate_zeroed(s->objects.count + 1, 1);
    bool shares = false;
    mark_reachable(s, other, others);
    for (object_id id = 1; id < s->objects.count; id++)
        shares |= marks[id] && others[id] && object_is_live_block(state_object(s, id));
    free(others);
    return shares;
}

static term reaches(machine *m)
{
    state *s = m->state;
    term from = choose_guards(m, operand_word(m, 0)), to = choose_guards(m, operand_word(m, 1));
    ir_link link = m->at->operands[2].value;
    address target;
    if (materialise_bases(m, to) || !term_address(m->terms, to, &target) ||
        is_static(target.object) || state_object(s, target.object)->flags & OBJECT_DEAD)
        return m->terms->truth[0];
    uint8_t *marks = allocate_zeroed(s->objects.count + 1, 1);
    if (link == IR_LINK_FROM_GLOBALS)
        mark_from_globals(s, marks);
    else
        mark_reachable(s, from, marks);
    bool holds = link == IR_LINK_SHARED ? share_block(s, marks, to) : marks[target.object];
    free(marks);
    return m->terms->truth[holds];
}

static term globals_changed(machine *m)
{
    address ignored = {0};
    term_address(m->terms, operand_word(m, 0), &ignored);
    vec_each (global, &m->state->globals)
        if (global->id != ignored.object && !(global->object->flags & OBJECT_CONSTANT))
            return m->terms->truth[1];
    return m->terms->truth[0];
}

/* A word from eight tables of arbitrary bytes, which the solver takes for functions. */
static term look_up(terms *table, uint32_t word_table, term key)
{
    term word = 0;
    for (uint32_t i = 0; i < 8; i++) {
        term bytes = term_symbol(table, FIRST_FUNCTION_SYMBOL + 8 * word_table + i, 0, 64, 0);
        term byte = term_byte(table, bytes, key);
        word = word ? term_concat(table, byte, word) : byte;
    }
    return word;
}

/* f(a, b) is T1(T0(a) + b). The tables can keep any finite set of argument lists apart, so this
 * says no more than that equal arguments give equal results. An address counts as its offset plus
 * a word for its object. An abstract state renames symbols and objects, so it gets any value. */
static term apply_uninterpreted(machine *m)
{
    state *s = m->state;
    term argument = choose_guards(m, operand_value(m, 3));
    address a;
    if (!s->is_exact)
        return state_symbol(s, 64, 0);
    bool is_address = term_address(m->terms, argument, &a);
    if (!is_address && term_has(m->terms, argument, TERM_HAS_BASE)) {
        s->abandoned = "an uninterpreted function is given a mixture of addresses";
        return 0;
    }
    term key = term_add(m->terms, operand_value(m, 2),
                        term_resize(m->terms, is_address ? a.offset : argument, 64, false));
    if (is_address) {
        s->names_addresses = true;
        key = term_add(m->terms, key, look_up(m->terms, 0, term_constant(m->terms, a.object, 64)));
    }
    uint64_t function = m->at->operands[0].value, position = m->at->operands[1].value;
    return look_up(m->terms, (uint32_t)(1 + function * TABLES_OF_A_FUNCTION + position), key);
}

term answer_query(machine *m)
{
    if (m->at->primitive == IR_PRIMITIVE_GLOBALS_CHANGED)
        return globals_changed(m);
    if (m->at->primitive == IR_PRIMITIVE_REACHES)
        return reaches(m);
    if (m->at->primitive == IR_PRIMITIVE_UNINTERPRETED)
        return apply_uninterpreted(m);
    if (m->at->operands[1].kind == IR_CONSTANT)
        return inspect(m);
    m->state->abandoned = "the question of memprove_inspect is not a constant";
    return 0;
}
