/* How a path computed a float. The result of an operation on unknown floats is a stand-in, but the
 * path remembers the operation. A formula follows these records back to the roots: the integers and
 * floats that were not computed so. Given a range for each root, it yields one for the result. */
#ifndef EXEC_FLOAT_FORMULA_H
#define EXEC_FLOAT_FORMULA_H

#include "exec/float/range.h"
#include "smg/choice.h"

enum { FORMULA_NODES = 24 };

typedef struct float_node {
    term value;
    const ir_instruction *at; /* that computed it; NULL for a root or a constant */
    const float_function *function;
    uint8_t operands[2]; /* earlier nodes; a single operand is both */
    uint8_t width;       /* of a float */
    bool is_integer, is_signed;
    range known; /* the integer's values, or the float's ranks */
} float_node;

typedef struct float_formula {
    const ir_instruction *at;
    float_node nodes[FORMULA_NODES];
    uint8_t count, operands[2];
} float_formula;

/* The formula of an instruction with these operands. What lies `depth` operations behind them is
 * taken for a root. */
void formula_read(float_formula *f, const state *s, const ir_instruction *at, const term *operands,
                  unsigned depth);
/* What follows from the nodes' `known`: the range of each float, and the results of a comparison or
 * a conversion to an integer. These are empty if the ranges contradict each other. */
void formula_ranges(const float_formula *f, float_range *ranges);
range formula_results(const float_formula *f);
/* The same for an instruction that gives a float. */
float_range formula_float_result(const float_formula *f);

/* The term whose value, read as the node's is_signed says, lies in `known`. */
term formula_measure(const state *s, const float_node *node);
/* Adds to the facts that the float lies in a range, as far as they can hold it. */
void float_state_range(state *s, term value, float_range known);
/* Records that the current instruction computed the value from these operands. */
void float_remember(state *s, term value, const term *operands);

static inline bool formula_is_root(const float_node *node)
{
    return !node->at && node->known.low < node->known.high;
}

#endif
