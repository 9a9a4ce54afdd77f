/* Verifies the functions of a library, by calling them as its users may. Entries that meet the
 * same objects form a family, whose proof is made once for all of them. */
#ifndef ENV_LIBRARY_H
#define ENV_LIBRARY_H

#include "env/library/client/cast.h"
#include "env/library/hunt.h"
#include "search/options.h"

typedef struct family {
    cast cast;
    call_list entries;
    const char *why_unproved; /* set once the shared proof has failed */
} family;

typedef struct library {
    interface *interface;
    VEC(family) families;
    VEC(cast) casts;
    map cast_places; /* from an entry's index to its cast, from 1 */
} library;

/* Puts the entry into its family, if it needs one and a proof of it is possible. */
void library_add_entry(library *library, const ir_function *entry, const search_options *options);
/* A family of one is proved in that entry's own time. */
void library_drop_lone_entries(library *library);
void library_free(library *library);

typedef struct family_proof {
    entry_result result; /* if it is safe, it holds for the entries in `proved` */
    call_list proved;
} family_proof;

/* Both add harnesses to the program. The caller frees the results. */
family_proof prove_family(library *library, const family *of, const search_options *options);
entry_result verify_library_function(library *library, const ir_function *function,
                                     const search_options *options, const interim *early);

#endif
