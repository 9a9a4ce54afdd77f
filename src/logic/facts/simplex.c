/* Each row of the tableau is an exact identity: denominator * basic = a sum over the columns. All
 * variables are boxed, so evaluating the objective's row on the boxes gives a true bound after any
 * number of pivots. Stopping early, or a poor choice of pivot, only costs precision. */
#include "logic/facts/simplex.h"

enum { PIVOT_LIMIT = 64, ENTRY_LIMIT = 1 << 26 };

typedef struct row {
    int64_t denominator, entries[SIMPLEX_COLUMNS];
    range bounds;
} row;

typedef struct tableau {
    uint32_t column_count, row_count;
    range columns[SIMPLEX_COLUMNS];
    bool at_high[SIMPLEX_COLUMNS];
    row rows[SIMPLEX_ROWS + 1]; /* the objective comes last */
} tableau;

static wide value_of(const tableau *t, const row *r)
{
    wide sum = 0;
    for (uint32_t j = 0; j < t->column_count; j++)
        if (r->entries[j])
            sum += r->entries[j] * (t->at_high[j] ? t->columns[j].high : t->columns[j].low);
    return sum;
}

/* Also moves each column to the bound at which the objective is greatest. */
static wide objective_bound(tableau *t)
{
    const row *objective = &t->rows[t->row_count];
    for (uint32_t j = 0; j < t->column_count; j++)
        if (objective->entries[j])
            t->at_high[j] = objective->entries[j] > 0;
    return wide_floor(value_of(t, objective), objective->denominator);
}

/* The column that can move the row in this direction at the least cost, or -1. */
static int entering_column(const tableau *t, const row *r, int direction)
{
    const int64_t *costs = t->rows[t->row_count].entries;
    int best = -1;
    for (uint32_t j = 0; j < t->column_count; j++) {
        int64_t effect = r->entries[j] * direction;
        if (!effect || (effect > 0) == t->at_high[j] || t->columns[j].low == t->columns[j].high)
            continue;
        if (best < 0 || llabs(costs[j] * r->entries[best]) < llabs(costs[best] * effect))
            best = (int)j;
    }
    return best;
}

static bool reduce(row *r, uint32_t count)
{
    int64_t divisor = r->denominator;
    for (uint32_t j = 0; j < count && divisor != 1; j++)
        divisor = (int64_t)wide_gcd(divisor, r->entries[j]);
    r->denominator /= divisor;
    bool fits = r->denominator < ENTRY_LIMIT;
    for (uint32_t j = 0; j < count; j++) {
        if (divisor != 1)
            r->entries[j] /= divisor;
        fits = fits && llabs(r->entries[j]) < ENTRY_LIMIT;
    }
    return fits;
}

static bool pivot(tableau *t, row *leaving, uint32_t column)
{
    int64_t sign = leaving->entries[column] > 0 ? 1 : -1;
    int64_t denominator = sign * leaving->entries[column];
    for (uint32_t j = 0; j < t->column_count; j++)
        leaving->entries[j] *= -sign;
    leaving->entries[column] = sign * leaving->denominator;
    leaving->denominator = denominator;
    range bounds = leaving->bounds;
    leaving->bounds = t->columns[column];
    t->columns[column] = bounds;
    for (row *r = t->rows; r <= t->rows + t->row_count; r++) {
        int64_t factor = r->entries[column];
        if (r == leaving || !factor)
            continue;
        r->entries[column] = 0;
        r->denominator *= denominator;
        for (uint32_t j = 0; j < t->column_count; j++)
            r->entries[j] = r->entries[j] * denominator + factor * leaving->entries[j];
        if (!reduce(r, t->column_count))
            return false;
    }
    return true;
}

static row *violated_row(tableau *t, int *direction)
{
    for (row *r = t->rows; r < t->rows + t->row_count; r++) {
        wide value = value_of(t, r);
        *direction =
            (value < r->bounds.low * r->denominator) - (value > r->bounds.high * r->denominator);
        if (*direction)
            return r;
    }
    return NULL;
}

wide simplex_maximum(const linear_program *program, const int32_t *objective, int sign)
{
    tableau t;
    t.column_count = program->column_count;
    t.row_count = program->row_count;
    for (uint32_t j = 0; j < t.column_count; j++) {
        t.columns[j] = program->column_bounds[j];
        t.at_high[j] = false;
    }
    for (uint32_t i = 0; i <= t.row_count; i++) {
        bool is_objective = i == t.row_count;
        t.rows[i].denominator = 1;
        t.rows[i].bounds = is_objective ? RANGE_ALL : program->row_bounds[i];
        for (uint32_t j = 0; j < t.column_count; j++)
            t.rows[i].entries[j] = is_objective ? sign * objective[j] : program->rows[i][j];
    }
    wide best = objective_bound(&t);
    for (int pivots = 0; pivots < PIVOT_LIMIT; pivots++) {
        int direction = 0;
        row *violated = violated_row(&t, &direction);
        if (!violated)
            break;
        int column = entering_column(&t, violated, direction);
        if (column < 0)
            return -WIDE_INFINITY;
        if (!pivot(&t, violated, (uint32_t)column))
            break;
        t.at_high[column] = direction < 0;
        wide bound = objective_bound(&t);
        best = MIN(best, bound);
    }
    return best;
}
