/* Contracts as a user gets to see them: in a report, and in the form of memprove.yml. Beside an
 * entry's own come those of the structs that its caller fills for it. */
#ifndef ENV_LIBRARY_LISTING_H
#define ENV_LIBRARY_LISTING_H

#include "base/list.h"
#include "env/library/contract/interface.h"
#include "explain/result.h"

/* Sets the result's contract. */
void show_contract(entry_result *result, interface *library, const contract *entry);
/* One block of YAML for each contract, to stand under `contracts`. Its key is before the first
 * colon. They live in the library's arena. */
string_list contract_blocks(interface *library, const contract *entry);

#endif
