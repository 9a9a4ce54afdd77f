/* The invariant that each node or cell holds an index: a number that stays below one outside it,
 * such as the count of the cells of another array. */
#include "logic/invariants/widening.h"

enum { LIMIT_COUNT = 6 };

/* A number outside the nodes, in the result and on each side. */
typedef struct limit {
    linear made, sides[2];
} limit;

static void try_limit(generaliser *g, const variable *v, const limit *outside)
{
    range sides[2];
    for (int side = 0; side < 2; side++) {
        linear gap = v->sides[side];
        if (!linear_add(&gap, &outside->sides[side], -1))
            return;
        sides[side] = v->is_present[side] ? facts_bounds_for_nodes(g->request->sides[side], &gap)
                                          : (range){1, 0};
    }
    wide most = join_bounds(g, NULL, sides).high;
    linear gap = linear_atom(v->atom);
    /* How far an index stays below its limit would change from round to round. */
    if (most <= 0 && linear_add(&gap, &outside->made, -1))
        facts_add_for_nodes(g->result, gap, (range){-WIDE_INFINITY, MAX(most, -1)});
}

static void try_size(generaliser *g, const variable *v, term size)
{
    /* Within one state, a number is itself in the result. */
    linear value = facts_value(g->request->sides[0], size, true);
    if (value.count != 1 || value.factors[0] < 1)
        return;
    linear cells = linear_atom(value.atoms[0]);
    cells.constant = wide_floor(value.constant, value.factors[0]);
    try_limit(g, v, &(limit){cells, {cells, cells}});
}

void find_index_bounds(generaliser *g)
{
    const term_list *sizes = g->request->sizes;
    for (uint32_t i = 0; i < g->variables.count && g->request->relates; i++) {
        const variable *v = &g->variables.items[i];
        if (!v->scope || term_width(g->terms, atom_term(v->atom)) < 16)
            continue;
        for (uint32_t k = 0; sizes && k < MIN(sizes->count, LIMIT_COUNT); k++)
            try_size(g, v, sizes->items[k]);
        uint32_t tried = 0;
        vec_each (outer, &g->variables)
            if (!outer->scope && outer->is_present[0] && outer->is_present[1] &&
                tried++ < LIMIT_COUNT)
                try_limit(g, v,
                          &(limit){linear_atom(outer->atom), {outer->sides[0], outer->sides[1]}});
    }
}
