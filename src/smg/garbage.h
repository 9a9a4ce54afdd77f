/* Finds and removes what the program can no longer reach, and reports the blocks among it as
 * leaks. Collecting after each instruction would be slow, so each lost pointer is only logged,
 * as a drop. When a later collection finds garbage, the newest drop that points into it is where
 * it leaked. */
#ifndef SMG_GARBAGE_H
#define SMG_GARBAGE_H

#include "smg/state.h"

/* A lost block, and where the last pointer to it went: a NULL instruction if that is unknown. */
typedef struct leak {
    drop drop;
    const call_path *allocated;
    term size;
    bool may_be_kept;
} leak;

typedef VEC(leak) leak_list;

/* Lists one leak for each lost structure, oldest first. In an abstract state it may fork. */
void collect_garbage(state *s, leak_list *leaks);

/* Forgets the drops whose objects lie a few pointers from a register, or have anchors: they lost
 * nothing. In a large heap, this often spares a collection. */
void settle_drops(state *s);

/* Sets marks[id] for each object that may be reached from the term, but not through a global. */
void mark_reachable(const state *s, term from, uint8_t *marks);
/* The same from the changed globals. */
void mark_from_globals(const state *s, uint8_t *marks);
/* The same from all that the program can name: registers, locals and globals. */
void mark_from_variables(const state *s, uint8_t *marks);

#endif
