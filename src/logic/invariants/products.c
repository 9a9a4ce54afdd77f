/* The invariant that one number is the product of two others, as a block's size is that of a
 * capacity and an item's size. With sizes s and 2 * s for capacities 1 and 2, nothing linear
 * relates the three. So the product of each pair of symbols is tried as one more variable, and
 * stays if an equality then holds on both sides. */
#include "logic/invariants/generaliser.h"

enum { FACTOR_LIMIT = 14, PRODUCT_LIMIT = 3 };

static bool may_be_factor(const generaliser *g, const variable *v)
{
    return !v->scope && v->is_present[0] && v->is_present[1] &&
           term_width(g->terms, atom_term(v->atom)) >= 16;
}

static bool try_product(generaliser *g, const variable *const factors[2], unsigned width)
{
    product made = {.fits = true};
    for (int i = 0; i < 2; i++) {
        linear symbol = linear_atom(factors[i]->atom);
        made.factors[i] = linear_term(g->terms, &symbol, width);
    }
    term sides[2];
    term operands[2][2];
    for (int side = 0; side < 2; side++) {
        for (int i = 0; i < 2; i++)
            operands[side][i] = linear_term(g->terms, &factors[i]->plain[side], width);
        sides[side] = term_binary(g->terms, TERM_MULTIPLY, operands[side][0], operands[side][1]);
    }
    /* Between two constants, any number is a linear function of any other. */
    if ((term_is_constant(g->terms, sides[0]) && term_is_constant(g->terms, sides[1])) ||
        !add_equal_variable(
            g, term_binary(g->terms, TERM_MULTIPLY, made.factors[0], made.factors[1]), sides))
        return false;
    for (int side = 0; side < 2; side++)
        made.fits = made.fits && facts_product_fits(g->request->sides[side], operands[side][0],
                                                    operands[side][1]);
    vec_push(&g->products, made);
    return true;
}

void find_products(generaliser *g)
{
    uint32_t count = g->request->finds_products ? MIN(g->variables.count, FACTOR_LIMIT) : 0;
    for (uint32_t i = 0; i < count; i++) {
        for (uint32_t k = i; k < count && g->products.count < PRODUCT_LIMIT; k++) {
            variable x = g->variables.items[i];
            variable y = g->variables.items[k];
            if (!may_be_factor(g, &x) || !may_be_factor(g, &y))
                continue;
            unsigned width = MAX(term_width(g->terms, atom_term(x.atom)),
                                 term_width(g->terms, atom_term(y.atom)));
            const variable *const factors[] = {&x, &y};
            if (!try_product(g, factors, width) && width < 64)
                try_product(g, factors, 64);
        }
    }
}

void bound_products(generaliser *g)
{
    vec_each (made, &g->products)
        if (made->fits)
            facts_assume_product_fits(g->result, made->factors[0], made->factors[1]);
}
