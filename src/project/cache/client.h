/* What the result of a library's function depends on besides its own code. Its client also calls
 * the functions that make and change its objects, and passes what the contracts say. Contracts are
 * inferred from the whole library and its tests, so the key holds them as they came out, and not
 * the code that they came from. */
#ifndef PROJECT_CACHE_CLIENT_H
#define PROJECT_CACHE_CLIENT_H

#include "env/library/client/cast.h"
#include "project/cache/slice.h"

/* Works out the contracts of the structs that the next function asks for, so that the processes
 * which are forked afterwards need not each do so. */
void prepare_client_keys(interface *library);
/* Adds all that the clients of these entries, with this cast, are written from or can run. */
void slice_add_client(slice *s, interface *library, const call_list *entries, const cast *others);

#endif
