/* A case is a stretch of one root's range over which interval arithmetic gives a single result. A
 * longer stretch never gives fewer results, so bisection finds where a case ends, and nothing needs
 * to be known about the formula's shape. */
#include "exec/float/cases.h"

#include "exec/machine.h"

enum { MOST_CASES = 32, MOST_CORNER_ROOTS = 3, MOST_AIMS = 6, BISECTION_WORK = 40 };

/* A formula, and the one root that varies. */
typedef struct bisection {
    state *state;
    float_formula formula;
    float_node *root;
} bisection;

static void begin_bisection(bisection *b, state *s, const float_formula *f, uint8_t root)
{
    *b = (bisection){s, *f, &b->formula.nodes[root]};
}

static range results_over(bisection *b, wide from, wide to)
{
    b->root->known = (range){MIN(from, to), MAX(from, to)};
    return formula_results(&b->formula);
}

static bool is_single(range results)
{
    return results.low >= results.high;
}

/* How far from `from` towards `limit` the results stay single or, given an aim, differ from it. */
static wide farthest(bisection *b, wide from, wide limit, const wide *aim)
{
    wide good = from, bad = limit + (limit >= from ? 1 : -1);
    b->state->world->work += BISECTION_WORK;
    while (wide_abs(bad - good) > 1) {
        wide middle = good + (bad - good) / 2;
        range results = results_over(b, from, middle);
        if (aim ? !range_holds(results, *aim) : is_single(results))
            good = middle;
        else
            bad = middle;
    }
    return good;
}

static term is_at_most(const state *s, const float_node *root, wide limit)
{
    term measure = formula_measure(s, root);
    term constant = term_constant(s->terms, (uint64_t)limit, term_width(s->terms, measure));
    return term_less_equal(s->terms, measure, constant, root->is_signed);
}

static wide size_of_root(const float_node *root)
{
    return formula_is_root(root) ? root->known.high - root->known.low + 1 : 1;
}

static uint8_t widest_root(const float_formula *f)
{
    uint8_t widest = 0;
    for (uint8_t i = 1; i < f->count; i++)
        if (size_of_root(&f->nodes[i]) > size_of_root(&f->nodes[widest]))
            widest = i;
    return widest;
}

/* Gives each root but the widest one value, if that takes few cases. */
static bool pin_narrow_roots(state *s, float_formula *f, uint8_t widest, unsigned most_cases)
{
    wide cases = 1;
    for (uint8_t i = 0; i < f->count && cases <= most_cases; i++)
        cases *= i == widest ? 1 : size_of_root(&f->nodes[i]);
    for (uint8_t i = 0; i < f->count && cases <= most_cases; i++) {
        range *known = &f->nodes[i].known;
        while (i != widest && formula_is_root(&f->nodes[i]))
            if (state_choose(s, is_at_most(s, &f->nodes[i], known->low)))
                known->high = known->low;
            else
                known->low++;
    }
    return cases <= most_cases;
}

bool choose_float_case(state *s, float_formula *f, unsigned most_cases)
{
    uint8_t widest = widest_root(f);
    float_node *root = &f->nodes[widest];
    if (!formula_is_root(root) || !pin_narrow_roots(s, f, widest, most_cases))
        return false;
    bisection b;
    begin_bisection(&b, s, f, widest);
    wide ends[MOST_CASES];
    unsigned count = 0;
    for (wide start = root->known.low; start <= root->known.high; start = ends[count++] + 1) {
        if (count == MIN(most_cases, MOST_CASES) || !is_single(results_over(&b, start, start)))
            return false;
        ends[count] = farthest(&b, start, root->known.high, NULL);
    }
    for (unsigned i = 0; i + 1 < count && ends[i] < root->known.high; i++)
        if (state_choose(s, is_at_most(s, root, ends[i])))
            root->known.high = ends[i];
        else
            root->known.low = ends[i] + 1;
    return true;
}

/* Forks off the case in which the roots of `f` are narrowed as in `narrow`. */
static void fork_sample(state *s, const float_formula *f, const float_formula *narrow)
{
    range results = formula_results(narrow);
    if (results.low != results.high)
        return;
    state *sample = state_fork(s);
    for (uint8_t i = 0; i < f->count; i++) {
        const float_node *root = &f->nodes[i];
        range wanted = narrow->nodes[i].known;
        if (wanted.low > root->known.low)
            state_assume(sample, term_not(s->terms, is_at_most(s, root, wanted.low - 1)));
        if (wanted.high < root->known.high)
            state_assume(sample, is_at_most(s, root, wanted.high));
    }
    finish(sample, term_constant(s->terms, (uint64_t)results.low, f->at->results->width));
}

static void sample_stretch(bisection *b, const float_formula *f, wide from, wide limit)
{
    results_over(b, from, farthest(b, from, limit, NULL));
    fork_sample(b->state, f, &b->formula);
}

/* The results at both ends, -1 and 0, and those around what the function compares with. */
static void sample_one_root(state *s, const float_formula *f, uint8_t root)
{
    const ir_function *function = f->at->function;
    range whole = f->nodes[root].known;
    bisection b;
    begin_bisection(&b, s, f, root);
    sample_stretch(&b, f, whole.low, whole.high);
    sample_stretch(&b, f, whole.high, whole.low);
    wide tried = -WIDE_INFINITY;
    uint32_t constant_count = MIN(function->compared_constant_count, MOST_AIMS);
    for (uint32_t i = 0; i < 2 * constant_count + 2; i++) {
        wide aim = (i < 2 ? 0 : function->compared_constants[i / 2 - 1]) - 1 + (wide)(i % 2);
        if (aim == tried || (i >= 2 && (aim == -1 || aim == 0)))
            continue;
        tried = aim;
        wide before = farthest(&b, whole.low, whole.high, &aim);
        if (before > whole.low && before < whole.high)
            sample_stretch(&b, f, before + 1, whole.high);
    }
}

static void sample_corners(state *s, const float_formula *f, const uint8_t *roots, unsigned count)
{
    for (unsigned corner = 0; corner < 1U << count; corner++) {
        float_formula narrow = *f;
        for (unsigned i = 0; i < count; i++) {
            range *known = &narrow.nodes[roots[i]].known;
            known->low = known->high = corner >> i & 1 ? known->high : known->low;
        }
        fork_sample(s, f, &narrow);
    }
}

void sample_float_cases(state *s, const float_formula *f)
{
    uint8_t roots[FORMULA_NODES];
    unsigned count = 0;
    for (uint8_t i = 0; i < f->count; i++)
        if (formula_is_root(&f->nodes[i]))
            roots[count++] = i;
    if (count == 1 && f->at->float_operation != IR_FLOAT_COMPARE)
        sample_one_root(s, f, roots[0]);
    else if (count && count <= MOST_CORNER_ROOTS)
        sample_corners(s, f, roots, count);
}
