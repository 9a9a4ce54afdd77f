/* Runs the search for each kind of numeric invariant, in the order in which they build on each
 * other. */
#include "logic/invariants/generaliser.h"

static void list_matches(const generaliser *g, map *matches)
{
    map_clear(matches);
    vec_each (v, &g->variables) {
        term symbol = atom_term(v->atom);
        if (v->is_present[1])
            map_put(matches, symbol,
                    linear_term(g->terms, &v->sides[1], term_width(g->terms, symbol)));
    }
}

uint32_t generalise(const generalisation *request, facts **result)
{
    generaliser g = {.request = request, .terms = (*result)->terms, .result = result};
    find_equalities(&g);
    uint32_t count = g.variables.count;
    if (request->matches)
        list_matches(&g, request->matches);
    find_products(&g);
    find_ranges(&g);
    bound_products(&g);
    find_float_ranges(&g);
    find_inequalities(&g);
    find_index_bounds(&g);
    vec_free(&g.variables);
    free(g.values);
    vec_free(&g.equations);
    vec_free(&g.combinations);
    vec_free(&g.borders);
    vec_free(&g.windows);
    vec_free(&g.products);
    for (int i = 0; i <= BOTH_SIDES; i++)
        vec_free(&g.bases[i]);
    for (int side = 0; side < 2; side++)
        vec_free(&g.definitions[side]);
    return count;
}
