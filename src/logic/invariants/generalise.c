/* Runs the search for each kind of numeric invariant, in the order in which they build on each
 * other. */
#include "logic/invariants/generaliser.h"

uint32_t generalise(const generalisation *request, facts **result)
{
    generaliser g = {.request = request, .terms = (*result)->terms, .result = result};
    find_equalities(&g);
    find_ranges(&g);
    find_float_ranges(&g);
    find_inequalities(&g);
    uint32_t count = g.variables.count;
    vec_free(&g.variables);
    vec_free(&g.equations);
    vec_free(&g.combinations);
    for (int i = 0; i <= BOTH_SIDES; i++)
        vec_free(&g.bases[i]);
    for (int side = 0; side < 2; side++)
        vec_free(&g.definitions[side]);
    return count;
}
