/* The condition is evaluated as a tree, with a limit on the steps, since that needs no memory and
 * takes only one arm of each guarded value. */
#include "logic/facts/cases.h"

enum { STEPS_FOR_VALUE = 100 };

typedef struct trial {
    const terms *terms;
    uint64_t value;
    int steps_left;
} trial;

static uint64_t evaluate(trial *with, term t)
{
    const term_node *node = term_at(with->terms, t);
    if (--with->steps_left < 0 || !node->count)
        return node->op == TERM_CONSTANT ? node->value : with->value;
    uint64_t a = evaluate(with, node->args[0]);
    unsigned width = term_width(with->terms, node->args[0]);
    switch (node->op) {
    case TERM_SUM:
        a = node->value + node->factors[0] * a;
        for (uint32_t i = 1; i < node->count; i++)
            a += node->factors[i] * evaluate(with, node->args[i]);
        break;
    case TERM_SLICE:
        a >>= node->value;
        break;
    case TERM_CONCAT:
        a = a << (node->width - width) | evaluate(with, node->args[1]);
        break;
    case TERM_ZERO_EXTEND:
        break;
    case TERM_SIGN_EXTEND:
        a = (uint64_t)signed_value(a, width);
        break;
    case TERM_ITE:
        a = evaluate(with, node->args[a ? 1 : 2]);
        break;
    default:
        a = term_compute(node->op, a, node->count > 1 ? evaluate(with, node->args[1]) : 0, width);
    }
    return a & bit_mask(node->width);
}

bool try_byte_cases(const facts *f, term condition, byte_cases *result)
{
    term symbol = term_only_byte(f->terms, condition);
    if (!symbol)
        return false;
    unsigned width = term_width(f->terms, symbol);
    range allowed[] = {facts_atom_range(f, atom_of(symbol, false)),
                       facts_atom_range(f, atom_of(symbol, true))};
    range none = {WIDE_INFINITY, -WIDE_INFINITY};
    *result = (byte_cases){symbol, {none, none}, false};
    for (wide value = allowed[0].low; value <= allowed[0].high; value++) {
        wide readings[] = {value, signed_value((uint64_t)value, width)};
        if (!range_holds(allowed[1], readings[1]))
            continue;
        trial with = {f->terms, (uint64_t)value, STEPS_FOR_VALUE};
        bool holds = evaluate(&with, condition);
        if (with.steps_left < 0)
            return false;
        result->may_fail |= !holds;
        for (int i = 0; i < 2 && holds; i++)
            result->satisfying[i] =
                range_hull(result->satisfying[i], (range){readings[i], readings[i]});
    }
    return true;
}
