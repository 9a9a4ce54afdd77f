/* Chooses the precision of the first abstract search, and of the next one after a false alarm. */
#ifndef SEARCH_REFINE_H
#define SEARCH_REFINE_H

#include "search/replay.h"

precision first_precision(const analysis *a);
/* `most_nodes` comes from the exact replay. False if nothing is left to try. */
bool refine(analysis *a, precision *p, const alarm_record *alarm, uint32_t most_nodes);
/* The next rung of the ladder, for a search that does not end. False at the top. */
bool climb(analysis *a, precision *p);

#endif
