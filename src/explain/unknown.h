/* The words for an unknown verdict. A reason is one line: where and what stopped the proof, a
 * semicolon, and the one next step.
 *
 *     a.c:12: no invariant was found for this loop within the timeout; raise --timeout */
#ifndef EXPLAIN_UNKNOWN_H
#define EXPLAIN_UNKNOWN_H

#include "search/cause.h"

const char *describe_cause(arena *arena, const cause *cause);
const char *describe_unknown(arena *arena, const why_unknown *why);

#endif
