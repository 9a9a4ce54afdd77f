/* A callback that is shaped and named like `free` need not be one. A container that copies its
 * elements gives their destructor a place in its own memory, which that must not free. */
#ifndef ENV_LIBRARY_CONTRACT_RELEASERS_H
#define ENV_LIBRARY_CONTRACT_RELEASERS_H

#include "env/library/contract/interface.h"

/* Makes such callbacks plain. The public functions' other clauses must be settled. */
void settle_releasers(const interface *library, contract *among);

#endif
