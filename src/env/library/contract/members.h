/* The members of a library's object that are its user's to set, as `next_in` is in a stream. */
#ifndef ENV_LIBRARY_CONTRACT_MEMBERS_H
#define ENV_LIBRARY_CONTRACT_MEMBERS_H

#include "env/library/contract/interface.h"

/* Each is a set by member_bit. */
typedef struct users_members {
    uint64_t fed;      /* buffers and their counts, which it sets anew for each call */
    uint64_t fixed;    /* those that it sets once */
    uint64_t settings; /* numbers that have defaults, which it may change */
} users_members;

users_members find_users_members(interface *library, const object_type *of);

#endif
