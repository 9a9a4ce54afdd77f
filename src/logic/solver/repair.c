/* One move picks a false condition and walks from it to an input. At each operation it picks an
 * operand, and computes what that must be if the others stay. Where no value would do, it takes
 * the nearest thing, and leaves the rest to later moves. */
#include "logic/repair.h"

enum { MOVES = 24 };

typedef struct repair {
    const terms *terms;
    model *model;
    uint64_t random;
} repair;

static uint64_t value_of(repair *r, term t)
{
    return model_evaluate(r->terms, r->model, t);
}

static uint32_t pick_operand(repair *r, const term_node *node)
{
    uint32_t index = (uint32_t)random_below(&r->random, node->count);
    while (!term_has(r->terms, node->args[index], TERM_HAS_SYMBOL))
        index = (index + 1) % node->count;
    return index;
}

/* Mostly 0, so that a comparison is met at its border. */
static uint64_t slack(repair *r)
{
    return random_below(&r->random, 4)
               ? 0
               : random_below(&r->random, UINT64_C(2) << random_below(&r->random, 8));
}

static uint64_t comparand(repair *r, term_op op, bool is_left, uint64_t other, bool wanted)
{
    if (op == TERM_EQUAL)
        return wanted                        ? other
               : random_below(&r->random, 4) ? other + 1 + slack(r)
                                             : other - 1 - slack(r);
    uint64_t distance = wanted + slack(r);
    return is_left == wanted ? other - distance : other + distance;
}

static uint64_t exact_quotient(uint64_t wanted, uint64_t factor, unsigned width)
{
    int64_t divisor = signed_value(factor, width);
    return divisor ? term_compute(TERM_SIGNED_DIVIDE, wanted & bit_mask(width),
                                  factor & bit_mask(width), width)
                   : wanted;
}

static uint64_t left_operand(const term_node *node, uint64_t own, uint64_t other, uint64_t wanted)
{
    unsigned shift = (unsigned)MIN(other, node->width - 1U);
    switch (node->op) {
    case TERM_UNSIGNED_DIVIDE:
    case TERM_SIGNED_DIVIDE:
        return wanted * other;
    case TERM_UNSIGNED_REMAINDER:
    case TERM_SIGNED_REMAINDER:
        return own - term_compute(node->op, own, other, node->width) + wanted;
    case TERM_SHIFT_LEFT:
        return wanted >> shift | (own & ~bit_mask(node->width - shift));
    default:
        return wanted << shift | (own & bit_mask(shift));
    }
}

/* What operand `index` should be for the node to have the wanted value. */
static uint64_t operand_for(repair *r, term t, uint32_t index, uint64_t wanted)
{
    const term_node *node = term_at(r->terms, t);
    uint64_t own = value_of(r, node->args[index]);
    uint64_t other = node->count == 2 ? value_of(r, node->args[!index]) : 0;
    switch (node->op) {
    case TERM_SUM:
        return own + exact_quotient(wanted - value_of(r, t), node->factors[index], node->width);
    case TERM_MULTIPLY:
        return other ? exact_quotient(wanted, other, node->width) : own + 1;
    case TERM_AND:
        return (own & ~other) | wanted;
    case TERM_OR:
        return wanted & (own | ~other);
    case TERM_XOR:
        return wanted ^ other;
    case TERM_SLICE:
        return (own & ~(bit_mask(node->width) << node->value)) | wanted << node->value;
    case TERM_CONCAT:
        return index ? wanted : wanted >> term_width(r->terms, node->args[1]);
    case TERM_ZERO_EXTEND:
    case TERM_SIGN_EXTEND:
        return wanted;
    case TERM_ITE:
        return index ? wanted : !own;
    case TERM_EQUAL:
    case TERM_UNSIGNED_LESS:
    case TERM_SIGNED_LESS:
        return comparand(r, node->op, !index, other, wanted);
    case TERM_NOT:
        return !wanted;
    default:
        return index ? 1 + slack(r) : left_operand(node, own, other, wanted);
    }
}

/* Each part of a number that is put together from bytes can be set at once. */
static bool has_separate_operands(const terms *table, const term_node *node)
{
    if (node->op != TERM_OR)
        return node->op == TERM_CONCAT;
    uint64_t zeros = term_at(table, node->args[0])->zeros | term_at(table, node->args[1])->zeros;
    return !(~zeros & bit_mask(node->width));
}

static void hand_down(repair *r, term t, uint64_t wanted, unsigned *steps_left)
{
    const term_node *node = term_at(r->terms, t);
    wanted &= bit_mask(node->width);
    if (!(node->flags & TERM_HAS_SYMBOL) || !*steps_left || value_of(r, t) == wanted)
        return;
    --*steps_left;
    if (node->op == TERM_SYMBOL || node->op == TERM_BYTE) {
        model_change(r->terms, r->model, t, wanted);
    } else if (has_separate_operands(r->terms, node)) {
        for (uint32_t i = 0; i < 2; i++)
            hand_down(r, node->args[i],
                      operand_for(r, t, i, wanted) & ~term_at(r->terms, node->args[i])->zeros,
                      steps_left);
    } else {
        uint32_t index = pick_operand(r, node);
        hand_down(r, node->args[index], operand_for(r, t, index, wanted), steps_left);
    }
}

/* Text is what most programs read, so printable values come first. False if there is none. */
static bool pick_allowed(repair *r, const byte_set *allowed, term input)
{
    uint8_t start = (uint8_t)(random_below(&r->random, 4) ? ' ' + random_below(&r->random, 95)
                                                          : random_below(&r->random, 256));
    for (unsigned i = 0; i <= UINT8_MAX; i++) {
        if (byte_set_has(allowed, (uint8_t)(start + i))) {
            model_change(r->terms, r->model, input, (uint8_t)(start + i));
            return true;
        }
    }
    return false;
}

static term first_false(repair *r, const term_list *conditions)
{
    vec_each (condition, conditions)
        if (!value_of(r, *condition))
            return *condition;
    return 0;
}

bool model_repair(input_cache *cache, const terms *table, const term_list *conditions, model *m,
                  uint64_t seed)
{
    enum { STEPS_OF_MOVE = 100 };
    repair r = {table, m, seed};
    term broken = first_false(&r, conditions);
    for (int move = 0; broken && move < MOVES; move++) {
        const condition_inputs *known = inputs_of(cache, table, broken);
        if (known->cases) {
            byte_set allowed = allowed_values(cache, table, conditions, *known->inputs);
            if (!pick_allowed(&r, &allowed, *known->inputs))
                return false;
        } else {
            hand_down(&r, broken, 1, &(unsigned){STEPS_OF_MOVE});
        }
        broken = first_false(&r, conditions);
    }
    return !broken;
}
