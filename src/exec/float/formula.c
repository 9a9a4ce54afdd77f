/* The records of float operations lie among the path's conditions, so a join forgets them along
 * with the symbols that they name. What outlives a join is a float's range in the facts. */
#include "exec/float/formula.h"

enum { LONGEST_SEARCH = 300 };

typedef struct reader {
    float_formula *formula;
    const state *state;
    unsigned room; /* for nodes that are not yet promised to an operand */
} reader;

static range known_ranks(const state *s, term value)
{
    unsigned width = term_width(s->terms, value);
    range bits = facts_term_bounds(s->facts, value, true);
    range ranks = {bits.low < 0 ? range_of_width(width, true).low : bits.low, bits.high};
    if (bits.high < 0)
        ranks = (range){float_exchange((uint64_t)bits.high, width),
                        float_exchange((uint64_t)bits.low, width)};
    if (ranks.low >= ranks.high)
        return ranks;
    return range_meet(ranks, facts_term_bounds(s->facts, term_float_rank(s->terms, value), true));
}

void float_state_range(state *s, term value, float_range known)
{
    if (known.has_nan || term_is_constant(s->terms, value))
        return;
    term rank = term_float_rank(s->terms, value);
    if (!float_range_has_numbers(known) ||
        !facts_add(&s->facts, facts_value(s->facts, rank, true), known.ranks))
        s->is_impossible = true;
}

void float_remember(state *s, term value, const term *operands)
{
    history_add(&s->conditions, (event){.kind = EVENT_FLOAT,
                                        .terms = {value, operands[0], operands[1]},
                                        .instruction = vec_last(&s->frames).at});
}

static const event *find_record(const state *s, term value)
{
    const event *e = s->conditions;
    for (int i = 0; e && i < LONGEST_SEARCH; i++, e = e->earlier)
        if (e->kind == EVENT_FLOAT && e->terms[0] == value)
            return e;
    return NULL;
}

static bool takes_integer(const ir_instruction *at)
{
    return at->float_operation == IR_FLOAT_FROM_SIGNED ||
           at->float_operation == IR_FLOAT_FROM_UNSIGNED;
}

/* Returns the node of one of the user's operands. */
static uint8_t read_node(reader *r, const ir_instruction *user, term value, unsigned depth)
{
    float_formula *f = r->formula;
    float_node node = {.value = value,
                       .width =
                           takes_integer(user) ? 64 : (uint8_t)term_width(r->state->terms, value),
                       .is_integer = takes_integer(user),
                       .is_signed = user->float_operation != IR_FLOAT_FROM_UNSIGNED};
    for (uint8_t i = 0; i < f->count; i++)
        if (f->nodes[i].value == value && f->nodes[i].is_integer == node.is_integer &&
            f->nodes[i].is_signed == node.is_signed)
            return i;
    node.known = node.is_integer ? facts_term_bounds(r->state->facts, value, node.is_signed)
                                 : known_ranks(r->state, value);
    bool may_open = depth && r->room >= 2 && !node.is_integer && formula_is_root(&node);
    const event *record = may_open ? find_record(r->state, value) : NULL;
    if (record) {
        r->room -= 2;
        node.at = record->instruction;
        node.function = float_function_of(node.at);
        for (int i = 0; i < 2; i++)
            node.operands[i] = read_node(r, node.at, record->terms[i + 1], depth - 1);
    }
    f->nodes[f->count] = node;
    return f->count++;
}

void formula_read(float_formula *f, const state *s, const ir_instruction *at, const term *operands,
                  unsigned depth)
{
    reader r = {f, s, FORMULA_NODES - 2};
    f->at = at;
    f->count = 0;
    for (int i = 0; i < 2; i++)
        f->operands[i] = read_node(&r, at, operands[i], depth);
    s->world->work += f->count;
}

static float_range computed_range(const float_formula *f, const float_node *node,
                                  const float_range *ranges)
{
    unsigned width = node->at->results->width;
    const uint8_t *operands = node->operands;
    bool is_unrounded = float_may_be_unrounded(node->at);
    if (takes_integer(node->at))
        return (is_unrounded ? float_range_of_unrounded_integers
                             : float_range_of_integers)(f->nodes[operands[0]].known, width);
    if (is_unrounded)
        return float_range_unrounded(node->at, ranges[operands[0]], ranges[operands[1]],
                                     operands[0] == operands[1]);
    return float_range_apply(node->function, width, ranges[operands[0]], ranges[operands[1]],
                             operands[0] == operands[1]);
}

void formula_ranges(const float_formula *f, float_range *ranges)
{
    for (uint8_t i = 0; i < f->count; i++) {
        const float_node *node = &f->nodes[i];
        ranges[i] = float_range_of_ranks(node->known, node->width);
        if (node->at)
            ranges[i] = float_range_meet(ranges[i], computed_range(f, node, ranges));
    }
}

range formula_results(const float_formula *f)
{
    float_range ranges[FORMULA_NODES];
    formula_ranges(f, ranges);
    if (f->at->float_operation != IR_FLOAT_COMPARE)
        return float_range_convert(f->at, ranges[f->operands[0]]);
    return float_range_compare(f->at, ranges[f->operands[0]], ranges[f->operands[1]],
                               f->operands[0] == f->operands[1]);
}

float_range formula_float_result(const float_formula *f)
{
    float_range ranges[FORMULA_NODES];
    formula_ranges(f, ranges);
    float_node result = {.at = f->at,
                         .function = float_function_of(f->at),
                         .operands = {f->operands[0], f->operands[1]}};
    return computed_range(f, &result, ranges);
}

term formula_measure(const state *s, const float_node *node)
{
    return node->is_integer ? node->value : term_float_rank(s->terms, node->value);
}
