/* Evaluates terms under a model, and looks for a model without Z3: it fixes one symbol after
 * another to a value near 0 that the facts allow, and then checks every condition. */
#include "logic/model.h"

uint64_t model_base(object_id object, unsigned width)
{
    uint64_t place = (object & 0xffffff) * 2 + (object >> 30 ? 1 : 0) + 16;
    return (place << (width > 32 ? 32 : 16)) & bit_mask(width);
}

static uint64_t *byte_position(model *m, term memory, uint64_t offset)
{
    for (uint64_t key = hash_mix(memory, offset);; key++) {
        uint64_t *position = map_slot(&m->byte_positions, key);
        const model_byte *known = *position ? &m->bytes.items[*position - 1] : NULL;
        if (!known || (known->memory == memory && known->offset == offset))
            return position;
    }
}

void model_set_byte(model *m, term memory, uint64_t offset, uint8_t value)
{
    uint64_t *position = byte_position(m, memory, offset);
    if (!*position) {
        vec_push(&m->bytes, (model_byte){memory, offset, value});
        *position = m->bytes.count;
    }
}

static uint64_t evaluate_node(const terms *table, model *m, const term_node *node)
{
    uint64_t a = model_evaluate(table, m, node->args[0]);
    if (node->op == TERM_ITE)
        return model_evaluate(table, m, node->args[a ? 1 : 2]);
    uint64_t b = node->count > 1 ? model_evaluate(table, m, node->args[1]) : 0;
    unsigned width = term_width(table, node->args[0]);
    switch (node->op) {
    case TERM_BYTE:
        model_set_byte(m, node->args[0], b, 0);
        return m->bytes.items[*byte_position(m, node->args[0], b) - 1].value;
    case TERM_SUM:
        a = node->value;
        for (uint32_t i = 0; i < node->count; i++)
            a += node->factors[i] * model_evaluate(table, m, node->args[i]);
        return a;
    case TERM_SLICE:
        return a >> node->value;
    case TERM_CONCAT:
        return a << (node->width - width) | b;
    case TERM_ZERO_EXTEND:
        return a;
    case TERM_SIGN_EXTEND:
        return (uint64_t)signed_value(a, width);
    default:
        return term_compute(node->op, a, b, width);
    }
}

uint64_t model_evaluate(const terms *table, model *m, term t)
{
    const term_node *node = term_at(table, t);
    if (node->op == TERM_CONSTANT)
        return node->value;
    if (node->op == TERM_BASE)
        return model_base(node->object, node->width);
    if (!node->count)
        return map_get(&m->values, t);
    /* A map reads as 0 where it has nothing, so values are kept apart from a number that is rare.
     */
    const uint64_t absent = 0x9e3779b97f4a7c15U;
    uint64_t value = map_get(&m->computed, t) ^ absent;
    if (value == absent) {
        value = evaluate_node(table, m, node) & bit_mask(node->width);
        map_put(&m->computed, t, value ^ absent);
    }
    return value;
}

void model_change(const terms *table, model *m, term input, uint64_t value)
{
    const term_node *node = term_at(table, input);
    if (node->op == TERM_BYTE) {
        uint64_t offset = model_evaluate(table, m, node->args[1]);
        model_set_byte(m, node->args[0], offset, 0);
        m->bytes.items[*byte_position(m, node->args[0], offset) - 1].value = (uint8_t)value;
    } else {
        map_put(&m->values, input, value & bit_mask(node->width));
    }
    map_clear(&m->computed);
}

/* A byte comes after the inputs of its offset. */
static void collect_inputs(const terms *table, term t, map *seen, term_list *inputs)
{
    const term_node *node = term_at(table, t);
    if (!(node->flags & TERM_HAS_SYMBOL) || (*map_slot(seen, t))++)
        return;
    for (uint32_t i = node->op == TERM_BYTE; i < node->count; i++)
        collect_inputs(table, node->args[i], seen, inputs);
    if (node->op == TERM_SYMBOL || node->op == TERM_BYTE)
        vec_push(inputs, t);
}

term_list model_inputs(const terms *table, const term_list *conditions)
{
    term_list inputs = {0};
    map seen = {0};
    vec_each (condition, conditions)
        collect_inputs(table, *condition, &seen, &inputs);
    map_free(&seen);
    return inputs;
}

model model_restricted(const terms *table, model *m, const term_list *inputs)
{
    model part = {0};
    vec_each (input, inputs) {
        const term_node *node = term_at(table, *input);
        uint64_t value = model_evaluate(table, m, *input);
        if (node->op == TERM_BYTE)
            model_set_byte(&part, node->args[0], model_evaluate(table, m, node->args[1]),
                           (uint8_t)value);
        else
            map_put(&part.values, *input, value);
    }
    return part;
}

bool model_satisfies(const terms *table, model *m, const term_list *conditions)
{
    vec_each (condition, conditions)
        if (!model_evaluate(table, m, *condition))
            return false;
    return true;
}

/* Fixes the term to a possible value near 0. */
static bool pick(facts **f, term t, uint64_t *picked)
{
    enum { ATTEMPTS = 64 };
    terms *table = (*f)->terms;
    range as_signed = facts_term_bounds(*f, t, true);
    range as_unsigned = facts_term_bounds(*f, t, false);
    wide start = as_signed.high >= 0 ? MAX(MAX(as_signed.low, 0), as_unsigned.low) : as_signed.high;
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
        *picked = (uint64_t)(start + (attempt % 2 ? attempt / 2 + 1 : -attempt / 2)) &
                  bit_mask(term_width(table, t));
        term fixed = term_equals_constant(table, t, *picked);
        if (facts_decide(*f, fixed) != ANSWER_NO)
            return facts_assume(f, fixed);
    }
    return false;
}

static void set_bytes(const terms *table, model *m, term t, uint64_t value)
{
    const term_node *node = term_at(table, t);
    if (node->op == TERM_BYTE) {
        model_set_byte(m, node->args[0], model_evaluate(table, m, node->args[1]), (uint8_t)value);
    } else if (node->op == TERM_CONCAT) {
        set_bytes(table, m, node->args[0], value >> term_width(table, node->args[1]));
        set_bytes(table, m, node->args[1], value);
    }
}

static void note_memory_atom(const terms *table, atom a, term_list *reads)
{
    term_op op = term_at(table, atom_term(a))->op;
    if (op == TERM_BYTE || op == TERM_CONCAT)
        vec_push(reads, atom_term(a));
}

answer model_guess(terms *table, const term_list *conditions, model *m)
{
    facts *f = facts_new(table);
    term_list symbols = {0};
    term_list reads = {0};
    map seen = {0};
    bool possible = true;
    vec_each (condition, conditions) {
        possible = possible && facts_assume(&f, *condition);
        term_collect(table, *condition, TERM_HAS_SYMBOL, &seen, &symbols);
    }
    vec_each (known, &f->ranges)
        note_memory_atom(table, known->atom, &reads);
    vec_each (r, &f->relations)
        for (uint32_t i = 0; i < r->sum.count; i++)
            note_memory_atom(table, r->sum.atoms[i], &reads);
    bool found = possible;
    uint64_t value = 0;
    vec_each (symbol, &symbols) {
        found = found && pick(&f, *symbol, &value);
        map_put(&m->values, *symbol, value);
    }
    vec_each (read, &reads) {
        found = found && pick(&f, *read, &value);
        set_bytes(table, m, *read, value);
    }
    found = found && model_satisfies(table, m, conditions);
    facts_release(f);
    vec_free(&symbols);
    vec_free(&reads);
    map_free(&seen);
    return found ? ANSWER_YES : possible ? ANSWER_MAYBE : ANSWER_NO;
}

void model_free(model *m)
{
    map_free(&m->values);
    map_free(&m->computed);
    vec_free(&m->bytes);
    map_free(&m->byte_positions);
}
