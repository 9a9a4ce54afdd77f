/* Pictures of states. Drawing changes no state and spends none of the searches' budget, so asking
 * for pictures does not change a verdict. */
#ifndef SEARCH_DRAW_H
#define SEARCH_DRAW_H

#include "search/abstract.h"

/* With a witness, numbers have its values and lost blocks are shown. Without, they are ranges. */
picture draw_state(arena *arena, const state *s, model *witness);

/* draw_cells.c */

/* One line of an object's picture. It has a value, or else words. */
typedef struct cell {
    const char *name;
    const ir_type *type; /* may be NULL */
    term value;
    const char *words;
    bool is_link, is_back_link;
} cell;

typedef VEC(cell) cell_list;

/* The type, which may be NULL, gives the cells their names. The caller frees the list. */
cell_list list_cells(arena *arena, const state *s, const object *o, const ir_type *type,
                     model *witness);
const char *spell_number(arena *arena, const state *s, term value, const ir_type *type,
                         model *witness);

/* draw_trace.c */

/* Runs the execution of each confirmed path again, gives the steps of its finding their pictures,
 * and frees the paths. */
void draw_traces(analysis *a);

/* draw_proof.c */

/* Adds the cases of each loop of a search that has reached its fixed point to the result. */
void draw_invariants(analysis *a, const abstract_search *x);
void sort_invariants(entry_result *result);
/* The executor's callback for memprove_plot. The context is the analysis. */
void draw_plot(void *context, state *s, const char *name);

#endif
