/* A coverage-guided fuzzer inside the executor, for errors that lie behind a parser's checks. The
 * exact search pays for facts and forks at each byte. This one runs single inputs, keeps those that
 * show something new, and gets others from them: by negating one decision, and by mutation. It
 * never proves. A fault is confirmed as any other, with a witness for the conditions of its path.
 *
 *     tape.c, mutate.c   inputs as data, and random changes to them
 *     numerals.c         numbers that are written in an input's text
 *     player.c           runs a tape
 *     features.c         which runs are kept, and which is worked on next
 *     agenda.c           the order of the trials that wait
 *     neighbours.c       tapes that differ from a run in one decision
 */
#ifndef SEARCH_FUZZ_FUZZ_H
#define SEARCH_FUZZ_FUZZ_H

#include "search/analysis.h"
#include "search/fuzz/tape.h"

typedef struct fuzzer fuzzer;

fuzzer *fuzzer_new(analysis *analysis);
/* Runs for about this much work, or up to the first finding, which changes what work is left. */
void fuzzer_run(fuzzer *f, uint64_t work);
/* Whether it has found nothing new for most of its work. */
bool fuzzer_is_stale(const fuzzer *f);

/* Is told of each tape that was run to confirm a fault, and of the work that it may take. */
typedef struct tape_listener {
    void (*tell)(void *context, const tape *faulting, uint64_t work);
    void *context;
} tape_listener;

/* From here on it works for another analysis of the same request. */
void fuzzer_move(fuzzer *f, analysis *other, tape_listener listener);
/* Also for NULL. */
void fuzzer_free(fuzzer *f);

#endif
