/* Confirms faults, and keeps the best execution of each. A fault counts only with a witness: values
 * for the inputs under which every condition of its path is true. Of two executions of one fault
 * the better is that of the higher rank (search/outcome.h), or else that with fewer failed
 * allocations, or else one that is half as long. */
#ifndef SEARCH_CONFIRM_H
#define SEARCH_CONFIRM_H

#include "search/analysis.h"

/* Tells the listener if the exact state holds an execution, and the fault is new or the execution
 * better. ANSWER_NO means that it holds none. */
answer analysis_confirm(analysis *analysis, state *s, const fault *f);
/* Whether that is possible for a path with so many failed allocations and events before the fault
 * that has this fault_key. */
bool may_be_news(const analysis *analysis, uint64_t key, uint32_t failures, uint32_t event_count);

#endif
