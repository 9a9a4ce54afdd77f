/* Brings a result from the cache up to date with an edit that has only moved its code. Two slices
 * with one digest list their lines in the same order, so the two lists say where each line has
 * gone. */
#ifndef PROJECT_CACHE_LINES_H
#define PROJECT_CACHE_LINES_H

#include "project/cache/slice.h"

#include <jansson.h>

json_t *lines_to_json(const line_list *lines);
/* Rewrites each place in a report in JSON, and each "file:line" in its reasons, assumptions and
 * conditions. `then` is from lines_to_json. False if the report names a line that the lists do not
 * have, and so cannot be used. */
bool move_lines(json_t *report, const json_t *then, const line_list *now);

#endif
