/* Only an object that the library built shows which of its members are blocks to free. */
#include "../support/common.h"

struct user {
    char *name, *home;
};

struct user *user_new(void)
{
    struct user *user = allocate(sizeof *user);
    *user = (struct user){allocate(8), allocate(8)};
    return user;
}

void user_free(struct user *user)
{
    free(user->name);
#ifndef BUG
    free(user->home);
#endif
    free(user); /* expect(BUG): leak */
}
