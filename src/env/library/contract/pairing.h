/* Finds the number, or the second pointer, that gives each buffer its extent. A wrong pair makes
 * false findings, so a name or a position never suffices: the code must use the number with that
 * pointer, or have no other use for it. */
#ifndef ENV_LIBRARY_CONTRACT_PAIRING_H
#define ENV_LIBRARY_CONTRACT_PAIRING_H

#include "env/library/contract/interface.h"
#include "ir/observed.h"

/* The evidence on one clause. */
typedef struct sibling {
    flow_node node;
    flow_uses uses;
    bool is_read_first;
    bool is_used_untested;             /* by the function itself, whatever others test */
    const observed_argument *observed; /* may be NULL */
} sibling;

/* Settles the clauses that it can pair, among those that are still CLAUSE_UNKNOWN. */
void pair_buffers(const interface *library, contract *among, const sibling *siblings);
/* Makes the pointer an array that the number counts, in units of so many bytes. */
void pair_with_count(contract *among, uint32_t pointer, uint32_t count, uint64_t scale,
                     evidence evidence);
/* Whether the clause is a pointer to data. */
bool may_be_buffer(const clause *c);

#endif
