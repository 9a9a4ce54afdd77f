/* No input steers this program, so following its one execution decides it. Each twin's fault comes
 * after more rounds than a trace shows, and the last never ends.
 * options: --search exact
 */
#include <assert.h>
#include <stdlib.h>
#include <string.h>

enum { ROUNDS = 10000 };

struct tally {
    unsigned counts[4];
    const unsigned *latest;
};

static void count(struct tally *tally, unsigned hash)
{
    unsigned bucket = hash % 4;
    tally->counts[bucket]++;
#ifdef DANGLING
    tally->latest = &bucket;
#else
    tally->latest = &tally->counts[bucket];
#endif
}

int main(void)
{
    unsigned char bytes[256] = {0};
    struct tally tally = {{0}, NULL};
    char *name = strdup("tally");
    if (!name)
        return 1;
    unsigned hash = 1;
    for (unsigned round = 0; round < ROUNDS; round++) {
        hash = hash * 31 + bytes[hash & 255];
        bytes[round & 255] = (unsigned char)(hash >> 8);
        count(&tally, hash);
#ifdef OVERFLOW
        bytes[round / (ROUNDS / 257)] ^= 1; /* expect(OVERFLOW): out-of-bounds */
#endif
#if defined LEAK || defined ENDLESS
        if (round == ROUNDS / 2)
            name = NULL; /* expect(LEAK): leak */ /* expect(ENDLESS): leak */
#endif
#ifdef ENDLESS
        round %= ROUNDS - 2;
#endif
    }
    assert(tally.counts[0] + tally.counts[1] + tally.counts[2] + tally.counts[3] == ROUNDS);
    free(name);
    return *tally.latest == 0; /* expect(DANGLING): use-after-scope */
}
