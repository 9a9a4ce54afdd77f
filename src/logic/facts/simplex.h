/* Bounds a linear combination under linear constraints, by the dual simplex method. This is how
 * facts are chained: given x - y <= 0 and y - z <= 3, the greatest x - z is 3. */
#ifndef LOGIC_FACTS_SIMPLEX_H
#define LOGIC_FACTS_SIMPLEX_H

#include "logic/linear.h"

enum { SIMPLEX_COLUMNS = 24, SIMPLEX_ROWS = 48 };

/* Every variable has finite bounds. Row i says that its sum lies in row_bounds[i]. */
typedef struct linear_program {
    uint32_t column_count, row_count;
    range column_bounds[SIMPLEX_COLUMNS], row_bounds[SIMPLEX_ROWS];
    int32_t rows[SIMPLEX_ROWS][SIMPLEX_COLUMNS];
} linear_program;

/* An upper bound of sign * objective over the integer solutions, not always the least one, or
 * -WIDE_INFINITY if there is none. */
wide simplex_maximum(const linear_program *program, const int32_t *objective, int sign);

#endif
