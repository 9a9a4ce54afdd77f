/* Helpers that run ahead with the attempts at a proof. In the search itself an attempt has a share
 * of each turn, and in its forerunner a whole core. A forerunner reports a proof, or nothing. The
 * search goes on as if there were none, so its findings stay the same, and a proof that it would
 * have come to in the end only comes sooner. */
#ifndef SEARCH_FORERUNNERS_H
#define SEARCH_FORERUNNERS_H

#include "search/helper.h"
#include "search/portfolio.h"

typedef struct forerunner {
    helper helper;
    uint64_t started_at; /* the search's work then; UINT64_MAX once the attempt is known to fail */
} forerunner;

/* By the attempts' numbers. It starts zeroed. */
typedef VEC(forerunner) forerunners;

/* Starts as many as there are spare cores, first for the attempts that have waited longest. */
void forerunners_start(forerunners *all, portfolio *abstract);
/* True if one has a proof. What that rests on is then in the analysis's outcome. */
bool forerunners_have_proof(forerunners *all, analysis *analysis);
/* Leaves it zeroed. */
void forerunners_stop(forerunners *all);

#endif
