/* Questions about the machine, such as `wmi_has_guid`, which a driver may ask twice and expects the
 * same answer to. A proof covers any answers. A finding that needs two different ones is in doubt.
 */
#include "linux/callbacks/table.h"

struct answer {
    struct answer *earlier;
    const void *question, *first, *second;
    long value;
};

static struct answer *latest;

/* To remember a block would keep it from leaking. */
static const void *as_key(const void *argument)
{
    return IS_OWN(argument) && IS_OF_KIND(argument, MEMPROVE_IS_WRITABLE) ? NULL : argument;
}

static bool is_alike(const void *a, const void *b)
{
    return IS_GIVEN(a) || IS_GIVEN(b) ? memprove_is_known(a == b) : !memprove_is_known(a != b);
}

/* Returns the answer, or the one that these arguments got before. */
long __memprove_steady(const char *question, const void *first, const void *second, long answer)
{
    if (memprove_is_proof())
        return answer;
    for (struct answer *known = latest; known; known = known->earlier) {
        if (known->question != question || !is_alike(known->first, as_key(first)) ||
            !is_alike(known->second, as_key(second)))
            continue;
        if (!CHOOSE("the answer changes"))
            return known->value;
        memprove_doubt("it needs the kernel to answer one question in two ways");
        return answer;
    }
    struct answer *added = memprove_allocate(sizeof *added, 8, MEMPROVE_NOT_FREEABLE);
    *added = (struct answer){latest, question, as_key(first), as_key(second), answer};
    latest = added;
    return answer;
}
