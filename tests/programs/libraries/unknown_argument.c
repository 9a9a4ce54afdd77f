/* Nothing tells what `memory` is, so the NULL that its test admits confirms nothing.
 * verdict: unknown
 * reason: nothing tells how much `memory`
 */
#include <stddef.h>

struct state {
    int count;
};

static struct state *as_state(void *memory)
{
    struct state *state = memory;
    if (!memory)
        return NULL;
    state->count = 0;
    return state;
}

int start(void *memory)
{
    struct state *state = as_state(memory);
    return ++state->count;
}
