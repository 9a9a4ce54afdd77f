/* The fuzzer of a long search, set apart so that it can run on another core. From then on it has an
 * analysis of its own and learns nothing from the other searches. It works in slices, and each ends
 * in a report: the work, the code that it has reached, and the tapes that fault. The search takes
 * these in at the pace of its turns, and confirms each tape itself.
 *
 * A helper only makes the reports ahead of time. They are the same reports, taken in at the same
 * moments, so the findings do not depend on whether there is a helper, or since when. */
#ifndef SEARCH_FUZZ_LANE_H
#define SEARCH_FUZZ_LANE_H

#include "search/fuzz/fuzz.h"

typedef struct fuzz_lane fuzz_lane;

/* The fuzzer has run in `whole` so far. The caller frees it just before the lane. */
fuzz_lane *fuzz_lane_new(analysis *whole, fuzzer *fuzzer);
/* Starts a helper, if it has none and a core is spare. */
void fuzz_lane_seek_help(fuzz_lane *lane);
/* These two are as for a fuzzer. */
void fuzz_lane_run(fuzz_lane *lane, uint64_t work);
bool fuzz_lane_is_stale(const fuzz_lane *lane);
/* Ends the helper. If the clock has cut the search short, what that has found ahead counts too. */
void fuzz_lane_stop(fuzz_lane *lane);
/* This and the last take NULL too. */
void fuzz_lane_free(fuzz_lane *lane);

#endif
