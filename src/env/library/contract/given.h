/* The clauses that memprove.yml gives, and their part in the inference. Each is tied to its
 * parameter first, as `given`, so that the other clauses are inferred around it. What it says is
 * put back at the end, whatever the inference has made of it. The first mistake is kept in the
 * interface, and no client may be written after one. */
#ifndef ENV_LIBRARY_CONTRACT_GIVEN_H
#define ENV_LIBRARY_CONTRACT_GIVEN_H

#include "env/library/contract/interface.h"

/* These four are called in this order. The first may add types of objects. */
void attach_given(interface *library, contract *among);
/* For an object whose verb has been inferred. */
void take_given_verb(interface *library, clause *c);
/* Before buffers are paired with numbers. */
void take_given_kinds(contract *among);
void restate_given(interface *library, contract *among);

bool is_stated(interface *library, const ir_type *record);
/* Its key in memprove.yml: a function's name, or "struct name", also for a struct without a tag. */
const char *contract_key(const contract *among, arena *arena);
const char *record_key(const ir_type *record, arena *arena);

#endif
