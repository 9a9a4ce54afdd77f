/* All nodes point to one owner, which is not part of any of them. */
#include "../support/common.h"

struct owner {
    int visits;
};

struct member {
    struct member *next;
    struct owner *owner;
};

int main(void)
{
    struct owner *owner = allocate(sizeof *owner);
    struct member *members = NULL;
    while (input()) {
        struct member *member = allocate(sizeof *member);
        *member = (struct member){members, owner};
        members = member;
    }
    while (members) {
        struct member *member = members;
        members = member->next;
        member->owner->visits = 1; /* expect(BUG): use-after-free */
#ifdef BUG
        if (members)
            free(member->owner);
#endif
        free(member);
    }
    free(owner);
}
