/* Comparisons. Addresses in one object compare as their offsets do; addresses in two differ. */
#include "exec/machine.h"
#include "smg/segment.h"

enum { GUARD_PAGE = 4096 };

static term compare_numbers(terms *table, ir_opcode opcode, term a, term b)
{
    bool is_signed = opcode == IR_SIGNED_LESS || opcode == IR_SIGNED_LESS_EQUAL;
    if (opcode == IR_EQUAL || opcode == IR_NOT_EQUAL)
        return opcode == IR_EQUAL ? term_equal(table, a, b)
                                  : term_not(table, term_equal(table, a, b));
    return opcode == IR_UNSIGNED_LESS || opcode == IR_SIGNED_LESS
               ? term_less(table, a, b, is_signed)
               : term_less_equal(table, a, b, is_signed);
}

static ir_opcode as_signed(ir_opcode opcode)
{
    if (opcode == IR_UNSIGNED_LESS)
        return IR_SIGNED_LESS;
    return opcode == IR_UNSIGNED_LESS_EQUAL ? IR_SIGNED_LESS_EQUAL : opcode;
}

/* Makes the two bases those of nodes that exist and, if they might be one node, splits that off. */
static bool settle_segments(machine *m, const address at[2])
{
    state *s = m->state;
    for (int side = 0; side < 2; side++) {
        const object *o = at[side].object ? state_object(s, at[side].object) : NULL;
        if (!o || o->kind != OBJECT_SEGMENT)
            continue;
        if (!o->minimum_length)
            segment_split_empty(s, at[side].object);
        else if (at[0].object == at[1].object && (o->minimum_length < 2 || o->linkage->count > 1))
            segment_materialise(s, at[side].object, TARGET_FIRST);
        else
            continue;
        return m->restarts = true;
    }
    return false;
}

/* What comes from outside may point to outside memory or a global, but not to the program's own
 * blocks and locals, unless it was given them. */
static term equals_foreign(machine *m, const address *at, term pointer, term number)
{
    state *s = m->state;
    const object *o = state_object(s, at->object);
    if (o->storage != STORAGE_ON_DEMAND && !is_static(at->object) && !(o->flags & OBJECT_KEPT))
        return m->terms->truth[0];
    const term_node *node = term_at(m->terms, number);
    term symbol =
        node->op == TERM_SUM && node->count == 1 && node->factors[0] == 1 ? node->args[0] : number;
    if (term_at(m->terms, symbol)->op != TERM_SYMBOL)
        return term_equal(m->terms, pointer, number);
    if (state_choose(s, term_not(m->terms, term_equal(m->terms, pointer, number))))
        return m->terms->truth[0];
    settle_foreign(s, symbol,
                   term_subtract(m->terms, pointer, term_subtract(m->terms, number, symbol)),
                   o->storage == STORAGE_ON_DEMAND);
    m->restarts = true;
    return 0;
}

/* A copy may stand for another one, or for a literal. */
static bool may_be_one_object(const state *s, const address at[2])
{
    unsigned flags[] = {state_object(s, at[0].object)->flags, state_object(s, at[1].object)->flags};
    return (flags[0] | flags[1]) & OBJECT_COPY && flags[0] & (OBJECT_COPY | OBJECT_CONSTANT) &&
           flags[1] & (OBJECT_COPY | OBJECT_CONSTANT);
}

static term equality(machine *m, const address at[2], const term values[2])
{
    if (at[0].object && at[1].object) {
        if (may_be_one_object(m->state, at))
            give_up_copies(m->state);
        return m->terms->truth[0];
    }
    int side = !at[0].object;
    term number = facts_simplify(m->state->facts, values[1 - side]);
    if (term_is_constant(m->terms, number))
        return m->terms->truth[0];
    if (term_has(m->terms, number, TERM_FOREIGN) && !term_has(m->terms, number, TERM_HAS_BASE))
        return equals_foreign(m, &at[side], values[side], number);
    return term_equal(m->terms, values[0], values[1]);
}

term compare_values(machine *m, ir_opcode opcode, term a, term b)
{
    if (!term_has(m->terms, a, TERM_HAS_BASE) && !term_has(m->terms, b, TERM_HAS_BASE))
        return compare_numbers(m->terms, opcode, a, b);
    term values[] = {choose_guards(m, a), choose_guards(m, b)};
    address at[2] = {0};
    for (int side = 0; side < 2; side++)
        term_address(m->terms, values[side], &at[side]);
    if (at[0].object && at[0].base == at[1].base)
        return compare_numbers(m->terms, as_signed(opcode), at[0].offset, at[1].offset);
    if (settle_segments(m, at))
        return 0;
    if ((opcode == IR_EQUAL || opcode == IR_NOT_EQUAL) && (at[0].object || at[1].object)) {
        term is_equal = equality(m, at, values);
        return is_equal && opcode == IR_NOT_EQUAL ? term_not(m->terms, is_equal) : is_equal;
    }
    /* Against the first and the last page, any address compares like one in between. */
    for (int side = 0; side < 2; side++) {
        const term_node *other = term_at(m->terms, values[1 - side]);
        if (at[side].object && other->low >= -GUARD_PAGE && other->high <= GUARD_PAGE &&
            opcode != as_signed(opcode))
            values[side] = state_number(m->state, 2 * (int64_t)GUARD_PAGE);
    }
    if (materialise_bases(m, values[0]) || materialise_bases(m, values[1]))
        return 0;
    return compare_numbers(m->terms, opcode, values[0], values[1]);
}
