/* nftw calls back with the name's place in the path, and at any depth. */
#define _XOPEN_SOURCE 700
#include <ftw.h>
#include <string.h>

static size_t lengths[3];

static int measure(const char *path, const struct stat *status, int kind, struct FTW *at)
{
#ifndef BUG
    if (at->level >= 3)
        return 0;
#endif
    lengths[at->level] = strlen(path + at->base); /* expect(BUG): out-of-bounds */
    return kind == FTW_F && status->st_size == 0;
}

int main(void)
{
    return nftw("top", measure, 8, FTW_PHYS);
}
