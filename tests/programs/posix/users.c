/* A lookup may find nothing, gives the same record when it is repeated, and reuses its buffer. */
#include <pwd.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

int main(void)
{
#ifndef MISSING
    if (!getpwuid(getuid()))
        return 1;
#endif
    const char *name = getpwuid(getuid())->pw_name; /* expect(MISSING): null-deref */
    char *copy = malloc(strlen(name) + 1);
    if (!copy)
        return 1;
#ifdef REUSED
    getpwnam("daemon");
#endif
    strcpy(copy, name); /* expect(REUSED): out-of-bounds */
    free(copy);
}
