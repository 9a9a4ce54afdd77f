/* The cast of a client: the public functions that can have a part in the state that an entry meets.
 * Those are the ones that make or change its objects, or write the globals that it reads, and so on
 * for what these need. An entry that takes no object and reads no such global has an empty cast. */
#ifndef ENV_LIBRARY_CLIENT_CAST_H
#define ENV_LIBRARY_CLIENT_CAST_H

#include "env/library/contract/interface.h"

typedef VEC(const contract *) call_list;

typedef struct cast {
    call_list calls;         /* the smallest first */
    const contract *set_up;  /* of the whole library, such as `ssl_init`; or NULL */
    const char *why_partial; /* why a client of these calls does not stand for all, or NULL */
} cast;

/* In the library's arena. It holds the entry only if that changes what it meets itself. */
cast cast_for(interface *library, const contract *entry);
bool is_same_cast(const cast *first, const cast *second);
bool has_call(const call_list *calls, const contract *call);

/* Whether the clause wants an object that exists already. */
bool needs_object(const clause *c);
bool takes_object(const contract *call);
/* How many such clauses it has for this type, or with NULL for any. */
uint32_t count_needs(const contract *call, const ir_type *type);
/* `among` is a set of globals, or NULL for all. */
bool writes_global(const interface *library, const contract *call, const uint64_t *among);
/* Whether the call may leave its caller with a further object of this type. */
bool makes_object(const contract *call, const ir_type *type);
/* Whether it gives the entry's object memory to work on later, as `parser_set_input` does. */
bool feeds_object_of(const contract *call, const contract *entry);
bool is_iterator(const ir_type *type);
/* What is made as a view of other memory may not be changed, which only the manual would say. */
bool makes_view(const contract *call);
/* Such as `ssl_cleanup`: nothing is called after it. */
bool ends_library(const contract *call);

#endif
