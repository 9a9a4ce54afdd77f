/* Changes a model that nearly fits, without a solver. To make `(x >> 8) + 1 == 20` true, the wanted
 * value is handed down the term: the sum must be 20, so the shift 19, so x gets 19 as its high
 * bits. That may break another condition, which is then mended in the same way. It is quick and
 * often enough, but a failure proves nothing. */
#ifndef LOGIC_REPAIR_H
#define LOGIC_REPAIR_H

#include "logic/inputs.h"

/* True if all conditions hold in the end. The seed picks among the ways to get there. */
bool model_repair(input_cache *cache, const terms *table, const term_list *conditions, model *m,
                  uint64_t seed);

/* shrink.c. Makes a model of the conditions easier to read: numbers near 0, printable bytes. */
void model_shrink(input_cache *cache, const terms *table, const term_list *conditions, model *m);

#endif
