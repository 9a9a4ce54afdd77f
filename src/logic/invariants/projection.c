/* Relations that hold through a number which the join drops. From `at + length <= room` and `start
 * + room <= size`, with room in no dimension, follows `start + at + length <= size`. This is
 * Fourier-Motzkin elimination, within a budget. It only proposes templates, so it keeps no bounds:
 * each sum stands for "this is at most something small". */
#include "logic/invariants/templates.h"

enum { SUM_LIMIT = 32, ELIMINATIONS = 4 };

typedef VEC(linear) sum_list;

static void add_sum(sum_list *sums, linear sum)
{
    vec_each (known, sums)
        if (linear_same_atoms(known, &sum))
            return;
    if (sum.count > 1 && sums->count < SUM_LIMIT)
        vec_push(sums, sum);
}

static sum_list untranslated_sums(const generaliser *g, int side)
{
    sum_list sums = {0};
    const facts *f = g->request->sides[side];
    for (uint32_t i = f->relations.count; i-- > 0;) {
        const relation *r = &f->relations.items[i];
        linear sum = r->sum;
        linear template;
        if (r->is_exclusion || express_by_variables(g, side, sum, 0, &template))
            continue;
        if (wide_abs(r->bounds.high) <= MEANINGFUL_BOUND)
            add_sum(&sums, sum);
        if (wide_abs(r->bounds.low) <= MEANINGFUL_BOUND && linear_scale(&sum, -1))
            add_sum(&sums, sum);
    }
    return sums;
}

static bool has_both_signs(const sum_list *sums, atom a)
{
    bool signs[2] = {false, false};
    vec_each (sum, sums)
        if (linear_factor(sum, a))
            signs[linear_factor(sum, a) > 0] = true;
    return signs[0] && signs[1];
}

static atom dropped_atom(const generaliser *g, int side, const sum_list *sums)
{
    linear template;
    vec_each (sum, sums)
        for (uint32_t i = 0; i < sum->count; i++)
            if (has_both_signs(sums, sum->atoms[i]) &&
                !express_by_variables(g, side, linear_atom(sum->atoms[i]), 0, &template))
                return sum->atoms[i];
    return 0;
}

/* Tries the combinations that the variables can express, and returns what is left to eliminate. */
static sum_list eliminate(generaliser *g, int side, const sum_list *sums, atom a)
{
    sum_list rest = {0};
    vec_each (sum, sums)
        if (!linear_factor(sum, a))
            add_sum(&rest, *sum);
    vec_each (upper, sums) {
        vec_each (lower, sums) {
            int32_t factors[] = {linear_factor(upper, a), -linear_factor(lower, a)};
            linear both = *upper;
            linear template;
            if (factors[0] <= 0 || factors[1] <= 0 || !linear_scale(&both, factors[1]) ||
                !linear_add(&both, lower, factors[0]))
                continue;
            if (!express_by_variables(g, side, both, 0, &template))
                add_sum(&rest, both);
            else if (template.count > 2) /* pairs are guessed anyway */
                try_template(g, template, true);
        }
    }
    return rest;
}

void try_projections(generaliser *g, int side)
{
    sum_list sums = untranslated_sums(g, side);
    atom a = 0;
    for (int i = 0; i < ELIMINATIONS && (a = dropped_atom(g, side, &sums)); i++) {
        sum_list rest = eliminate(g, side, &sums, a);
        vec_free(&sums);
        sums = rest;
    }
    vec_free(&sums);
}
