/* tsearch's tree, shape and all, and the size of hsearch's table. */
#include "compare.h"
#include "posix.h"

#include <search.h>

/* A hash of all that the callbacks see. */
static unsigned long long seen;

static int order(const void *first, const void *second)
{
    seen = seen * 131 + (size_t)second;
    return (int)((long)first - (long)second);
}

static void note(const void *node, VISIT visit, int depth)
{
    seen = ((seen * 131 + *(const size_t *)node) * 4 + visit) * 64 + depth + (seen >> 40);
}

static void release(void *key)
{
    seen = seen * 131 + (size_t)key;
}

/* Evaluates both, and compares the results and the callbacks' calls. */
#define SAME_CALLS(ours, theirs, what)                                                             \
    do {                                                                                           \
        seen = 0;                                                                                  \
        long long result = (ours), our_calls = (long long)seen;                                    \
        seen = 0;                                                                                  \
        expect_equal(result, (theirs), what);                                                      \
        expect_equal(our_calls, (long long)seen, "the calls of " what);                            \
    } while (0)

static long key_in(const void *node)
{
    return node ? *(const long *)node : -1;
}

static void compare_table(void)
{
    static char *const keys[] = {"a", "b", "c", "d", "e", "f", "g", "h", "i", "j", "k", "l"};
    size_t size = below(10);
    SAME(hcreate, size);
    for (long i = 0; i < 16; i++) {
        ENTRY item = {PICK(keys), (void *)i};
        ACTION action = below(4) ? ENTER : FIND;
        const ENTRY *ours = MODEL(hsearch)(item, action), *theirs = hsearch(item, action);
        expect_equal(ours ? (long)ours->data : -1, theirs ? (long)theirs->data : -1, "hsearch");
    }
    MODEL(hdestroy)();
    hdestroy();
}

void compare_trees(void)
{
    void *ours = NULL, *theirs = NULL;
    int length = DESCRIBE("the keys");
    for (unsigned steps = below(below(8) ? 16 : 60); steps > 0; steps--) {
        void *key = (void *)(long)below(32);
        int deletes = below(3) == 0;
        length += sprintf(native.input + length, " %c%ld", deletes ? '-' : '+', (long)key);
        SAME_CALLS(key_in(MODEL(tfind)(key, &ours, order)), key_in(tfind(key, &theirs, order)),
                   "tfind");
        if (deletes)
            SAME_CALLS(!MODEL(tdelete)(key, &ours, order), !tdelete(key, &theirs, order),
                       "tdelete");
        else
            SAME_CALLS(key_in(MODEL(tsearch)(key, &ours, order)),
                       key_in(tsearch(key, &theirs, order)), "tsearch");
    }
    SAME_CALLS((MODEL(twalk)(ours, note), 0), (twalk(theirs, note), 0), "twalk");
    SAME_CALLS((MODEL(tdestroy)(ours, release), 0), (tdestroy(theirs, release), 0), "tdestroy");
    compare_table();
}
