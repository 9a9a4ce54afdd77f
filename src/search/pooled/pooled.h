/* A search for proofs of programs whose nodes are shared. It is an abstract search like that of
 * search/abstract/, but at each loop's head it moves the heap into a pool (smg/pool/pool.h) and
 * folds no segment. It finds no faults: at its first alarm it tries a finer pool, or gives up. */
#ifndef SEARCH_POOLED_POOLED_H
#define SEARCH_POOLED_POOLED_H

#include "search/analysis.h"

typedef struct pooled_search pooled_search;

/* NULL if the request is one that this search cannot prove. */
pooled_search *pooled_new(analysis *analysis);
/* Runs for about this much work at most. True once it has covered every execution. */
bool pooled_run(pooled_search *search, uint64_t work);
/* These take NULL too. The reason is why it gave up, or NULL. */
const cause *pooled_reason(const pooled_search *search);
bool pooled_is_running(const pooled_search *search);
void pooled_free(pooled_search *search);

#endif
