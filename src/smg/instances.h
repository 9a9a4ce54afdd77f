/* Instances of what a path knows about all rounds of a loop. */
#ifndef SMG_INSTANCES_H
#define SMG_INSTANCES_H

#include "smg/state.h"

/* Adds to the conditions what each EVENT_EACH_ROUND of the state says of the rounds that matter to
 * them. All that it adds is true, but it need not be all that is true. */
void add_round_instances(const state *s, term_list *conditions);

#endif
