/* Pictures of states. Drawing changes no state and spends none of the searches' budget, so asking
 * for pictures does not change a verdict. */
#ifndef EXPLAIN_DRAW_H
#define EXPLAIN_DRAW_H

#include "exec/executor.h"
#include "explain/result.h"

/* With a witness, numbers have its values and lost blocks are shown. Without, they are ranges. */
picture draw_state(arena *arena, const state *s, model *witness);

/* draw/cells.c */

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
/* The members of a struct at the object's start, and many more of them than a picture has room for.
 */
cell_list list_members(arena *arena, const state *s, const object *o, const ir_type *type);
const char *spell_number(arena *arena, const state *s, term value, const ir_type *type,
                         model *witness);

/* draw/trace.c */

/* What a finding's pictures are drawn from: the state at its fault, and the inputs. */
typedef struct confirmed_path {
    state *state;
    model witness;
    const ir_instruction *instruction;
    const call_path *caller;
} confirmed_path;

/* Runs the execution again, and gives the finding's steps their pictures. `settings` is the
 * executor that found it. */
void draw_trace(arena *arena, const executor *settings, confirmed_path *path, finding *finding);

/* draw/proof.c */

/* The distinct cases of each loop, from the states of a fixed point. The caller frees the list. */
placed_pictures draw_invariants(arena *arena, const state *const *states, uint32_t count);
void sort_invariants(placed_pictures *invariants);
/* Adds the picture for a call of memprove_plot, unless `seen` has it or enough others. */
void draw_plot(entry_result *result, map *seen, const state *s, const char *name);

/* draw/invariant.c */

/* From the states of a fixed point, if it is that of a library's client. */
void add_object_invariants(entry_result *result, const state *const *states, uint32_t count);

#endif
