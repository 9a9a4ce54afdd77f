/* Whether a clause is one that the client's writer can follow. Inferred clauses are so by their
 * making, but those of memprove.yml may say anything. Each function returns NULL, or the reason why
 * it is not. */
#ifndef ENV_LIBRARY_CONTRACT_FIT_H
#define ENV_LIBRARY_CONTRACT_FIT_H

#include "env/library/contract/words.h"

/* `declared` is the type of the parameter or member. The reason reads after "it needs". */
const char *why_type_misfits(const contract *among, const clause *c, const ir_type *declared);
const char *why_result_misfits(const ir_type *result, result_meaning meaning);
/* For a contract whose clauses are all settled. The reason is a sentence. */
const char *why_siblings_misfit(const contract *among, const clause *c, arena *arena);

#endif
