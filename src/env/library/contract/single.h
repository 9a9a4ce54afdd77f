/* The clauses that need no sibling: a string, one element, a callback, a plain number. */
#ifndef ENV_LIBRARY_CONTRACT_SINGLE_H
#define ENV_LIBRARY_CONTRACT_SINGLE_H

#include "env/library/contract/pairing.h"

/* Settles a clause of the contract that is still CLAUSE_UNKNOWN, if anything can. */
void settle_single(const interface *library, const contract *among, clause *c,
                   const sibling *evidence);
callback_kind kind_of_callback(const ir_type *signature, const char *name);

#endif
