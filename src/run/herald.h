/* Announces findings while the run goes on, a line for each, if the listener wants that. The report
 * has them in full, so a run that is over within a moment announces none. */
#ifndef RUN_HERALD_H
#define RUN_HERALD_H

#include "report/report.h"
#include "report/source.h"
#include "run/listener.h"

/* It starts zeroed but for its first four members. */
typedef struct herald {
    const run_listener *listener;
    const report *baseline;
    sources *sources;
    double start;

    string_list waiting;
    string_map known;
    arena arena;
} herald;

/* Takes note of the confirmed findings that are new, and neither accepted nor suppressed. */
void herald_hear(herald *herald, const report *part);
/* Passes them on once the first moment is over. */
void herald_announce(herald *herald);
void herald_free(herald *herald);

#endif
