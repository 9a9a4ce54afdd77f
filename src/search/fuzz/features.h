/* What makes a run worth keeping. A feature is something that a run can show: an edge that is taken
 * about so many times from one caller, a test that an input decides, or an access that comes nearer
 * to its object's end than before. Each has a champion, the cheapest kept run that shows it. */
#ifndef SEARCH_FUZZ_FEATURES_H
#define SEARCH_FUZZ_FEATURES_H

#include "base/map.h"
#include "search/fuzz/tape.h"
#include "smg/object.h"

typedef enum novelty {
    NOVELTY_NONE,
    NOVELTY_CHEAPER, /* it shows nothing new, but something at a much lower cost */
    NOVELTY_DEGREE,  /* a new count or nearness, or new code in a model */
    NOVELTY_CODE,
} novelty;

/* The nearest that an access has come to its object's end. */
typedef struct approach {
    uint64_t distance; /* so many bytes further it is out of bounds; 0 if there was none */
    tape_place latest; /* the byte that was last tested before it */
    uint32_t count;    /* of the runs that came nearer than all before */
} approach;

typedef struct feature {
    uint32_t champion;
    uint64_t cost, runs;
    approach nearest;
} feature;

typedef struct site_record {
    approach nearest;
    uint32_t count; /* in this run */
    bool is_own, is_nearer, is_known;
} site_record;

/* Starts zeroed. */
typedef struct features {
    VEC(site_record) sites;
    map site_numbers;
    VEC(uint32_t) touched, shown;
    VEC(feature) all;
    VEC(uint32_t) nearness; /* which of them are about accesses */
    map by_key;
} features;

/* An instruction and the call that it runs for. Inside models, that is the program's own call. */
uint64_t site_in_context(const ir_instruction *at, const call_path *caller);
/* Counts that differ little share a bucket. */
unsigned count_bucket(uint64_t count);

void features_free(features *f);
void features_hit(features *f, uint64_t site, bool is_own);
/* If no run has come so near, returns the record of it, for the caller to complete. Else NULL.
 * Most accesses always have the same room, so the first is a feature only if it is likely to move.
 */
approach *features_access(features *f, uint64_t site, uint64_t room, bool is_likely_to_move);
/* Whether a run that has ended has hit the site. */
bool features_know(const features *f, uint64_t site);
/* Ends the run, and says what it showed. */
novelty features_judge(features *f, uint64_t cost);
/* Makes the run that was last judged a champion, wherever it is the cheapest. */
void features_credit(features *f, uint32_t number, uint64_t cost);
/* A feature on which little work has been spent. There must be some feature. */
feature features_pick(features *f, uint64_t *random);

#endif
