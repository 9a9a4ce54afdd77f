/* The pointers between a state's objects, with what the pool asks about each. A link's role is its
 * field: `left` of a tree node is one role, and all cells of one array are another. */
#ifndef SMG_POOL_LINKS_H
#define SMG_POOL_LINKS_H

#include "smg/pool/pool.h"

typedef struct link {
    object_id holder, target;
    uint32_t span;
    term head;      /* the offset that it points to */
    int64_t offset; /* of its cell; in an array, within the element */
    uint64_t role;
    bool is_in_array;
    bool may_own; /* it does, unless its role is known to borrow */
    bool owns;
} link;

typedef VEC(link) link_list;
typedef VEC(uint32_t) set_list;

/* Abandons the state if it holds a pointer in a form that is no link. The caller frees the list. */
link_list list_links(const pool *p, state *s);
/* Whether the instruction lies in a loop, also one of its callers. */
bool is_repeated(const call_path *path);
/* Whether the object is a block that the program allocates at most once. */
bool is_unique(const object *o);
/* See ownership. */
bool is_head(const pool *p, const object *o);
/* A number that is equal for objects of one type. */
uint64_t kind_of(const object *o);
static inline uint64_t role_of(const object *holder, int64_t offset)
{
    uint64_t variable =
        holder->storage != STORAGE_HEAP && holder->name ? hash_string(holder->name) : 0;
    return hash_mix(kind_of(holder) + variable, (uint64_t)offset);
}

/* The array that the offset may lie in, or NULL. */
const array_zone *zone_around(const state *s, const object *o, term offset);
/* Also true if the object has elements that might. */
bool holds_references(const state *s, const object *o);
/* Adds the sets of all references that the span holds, also in its elements. False if it holds a
 * part of one. */
bool collect_references(const state *s, const span *part, set_list *sets);
/* Whether some lead, or each, is of this kind and has a label that owns. */
bool may_lead_as_owner(const pool *p, uint32_t set, lead_kind kind);
bool leads_only_to_owner(const pool *p, uint32_t set);

#endif
