/* The exact and the abstract searches of one harness, or of one part of it. */
#ifndef SEARCH_VERIFIER_H
#define SEARCH_VERIFIER_H

#include "search/verify.h"

typedef struct verifier verifier;

/* Both arguments must outlive it. */
verifier *verifier_new(const verify_request *request, const search_options *options);
/* Gives each search one turn. False if there was nothing left to do, or no time for it. */
bool verifier_run(verifier *v);
uint64_t verifier_work(const verifier *v);
/* Whether all findings are known, which may be none. */
bool verifier_is_settled(const verifier *v);
bool verifier_rules_out_proof(const verifier *v);
/* Frees the verifier. */
entry_result verifier_finish(verifier *v);

#endif
