/* Forms, the descriptions of the nodes in the pool. Nodes with the same layout that expect the same
 * links share a form, whose cells hold the union of what theirs do. Bytes outside the cells are
 * not known. */
#ifndef SMG_POOL_FORMS_H
#define SMG_POOL_FORMS_H

#include "smg/pool/pool.h"

typedef struct form_cell {
    int64_t offset;
    uint32_t size, leads;
    /* A reference count: it holds the number of counted links to its node, plus `excess`. */
    bool counts_links;
    int64_t excess;
} form_cell;

typedef struct expectation {
    uint32_t label;
    bool is_single; /* else there are one or more */
} expectation;

typedef struct form {
    const call_path *phase;
    const call_path *allocated;
    const ir_type *type;
    uint8_t alignment;
    bool ends_with_zero;
    uint32_t sizes; /* a set of leads, with one number */
    VEC(form_cell) cells;
    VEC(expectation) expected;
} form;

/* Whether the block's contents fit a form, once its links are hidden. */
bool fits_form(const state *s, const object *o);
/* Whether the object's last byte is 0, and lies at this offset or later. */
bool ends_with_zero(const state *s, const object *o, int64_t end_of_cells);
/* A number made of the block's small constants, or 0 if the pool does not keep those apart. */
uint64_t tags_of(const pool *p, const state *s, const object *o);
/* Moves the block into the pool. It holds no pointer to another object, and none points to it. */
void form_absorb(pool *p, state *s, object_id id);
/* Adds a node of the form to the graph, with its ghosts. */
object_id form_instantiate(pool *p, state *s, const form *f);
/* Notes in the pool if that changes the known set. */
void widen_leads(pool *p, uint32_t *known, uint32_t added);
/* A number in the lead's range. */
term lead_number(state *s, const lead *l, unsigned width);

#endif
