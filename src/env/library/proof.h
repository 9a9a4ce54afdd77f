/* The runs of a client that can prove. */
#ifndef ENV_LIBRARY_PROOF_H
#define ENV_LIBRARY_PROOF_H

#include "env/library/client/plan.h"
#include "explain/verify.h"

/* Why no client can prove a call by this contract, or NULL. */
const char *why_unprovable(interface *library, const contract *call, const search_options *options);
/* If so, the results assume the locale "C". */
bool depends_on_locale(const ir_program *program);
/* Verifies the client of all that the contracts allow. A proof in which an entry never ran is none.
 * `work` is as in a verify_request. */
entry_result try_proof(interface *library, client_plan plan, uint64_t work);
/* For an entry without objects that has a CLAUSE_NEEDED: finds a size that makes it safe, which
 * becomes a condition. The verdict is safe or unknown. */
entry_result prove_with_needed_sizes(interface *library, client_plan plan);
/* For a function without a contract: each pointer leads to on-demand memory. */
entry_result try_open_call(interface *library, const contract *entry, const search_options *options,
                           const interim *early);

#endif
