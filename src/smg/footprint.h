/* The footprint of a call: the part of a state that the callee can reach. To run `length(list)`
 * once for all its callers, that part is cut out as a state of its own, and the rest waits. Each
 * result is later pasted back into each rest.
 *
 * The rest may point into the footprint, and needs to know how the numbers that come back relate
 * to those that went in. So those pointers, and the symbols of the callee's entry state, travel as
 * ghosts: extra values before the callee's registers, which it never changes, but which folding
 * and joins keep up to date like any other. An exit can then say `old <= *at <= end`. */
#ifndef SMG_FOOTPRINT_H
#define SMG_FOOTPRINT_H

#include "smg/state.h"

typedef struct suspended_call {
    state *rest;      /* without the callee's frame, and the objects and globals that it reaches */
    term_list ghosts; /* in the caller's terms: first the bases that the rest points to */
} suspended_call;

/* Takes over a state without garbage that has just entered a function. Returns the callee's. */
state *footprint_cut(state *s, suspended_call *call);
/* Makes ghosts of the entry state's symbols, and lists them. */
void footprint_add_ghosts(state *entry, term_list *symbols);
/* Adds what these symbols stand for in this call. One that has no match may be anything. */
void footprint_bind_ghosts(suspended_call *call, const term_list *symbols, const map *matches);
/* `exit` holds the ghosts and then the results, which go to `results`. NULL if it cannot follow
 * from this call. */
state *footprint_paste(const suspended_call *call, const state *exit, term_list *results);
void suspended_call_free(suspended_call *call);

#endif
