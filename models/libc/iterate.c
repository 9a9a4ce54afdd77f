/* Iteration without loop heads. The abstract search joins states at a loop head, which would turn
 * the position in a format or a known string into a range. Nested calls of eight steps each give
 * 512 steps that stay exact; only what is longer, or not constant, reaches a real loop. */
#include "libc.h"

typedef int index_test(const void *context, size_t index);
typedef int step_function(void *state);

#define EIGHT_TIMES(statement)                                                                     \
    statement statement statement statement statement statement statement statement

/* Each of these returns the first index that it could not pass for certain. */

static size_t pass_8(size_t index, size_t limit, index_test *stops, const void *context)
{
    int answer;
    EIGHT_TIMES({
        if (!memprove_is_constant(index < limit) || index >= limit)
            return index;
        answer = stops(context, index);
        if (!memprove_is_constant(answer) || answer)
            return index;
        index++;
    })
    return index;
}

static size_t pass_64(size_t index, size_t limit, index_test *stops, const void *context)
{
    size_t expected = index;
    EIGHT_TIMES({
        index = pass_8(index, limit, stops, context);
        if (index != (expected += 8))
            return index;
    })
    return index;
}

static size_t pass_512(size_t limit, index_test *stops, const void *context)
{
    size_t index = 0, expected = 0;
    EIGHT_TIMES({
        index = pass_64(index, limit, stops, context);
        if (index != (expected += 64))
            return index;
    })
    return index;
}

static size_t go_on(size_t index, size_t limit, index_test *stops, const void *context)
{
    if (index >= limit || stops(context, index))
        return index;
    do
        index++;
    while (index < limit && !stops(context, index));
    return index;
}

size_t __memprove_first(size_t limit, index_test *stops, const void *context)
{
    return go_on(pass_512(limit, stops, context), limit, stops, context);
}

int __memprove_is_known(size_t limit, index_test *stops, const void *context)
{
    size_t index = pass_512(limit, stops, context);
    if (!memprove_is_constant(index < limit))
        return 0;
    if (index >= limit)
        return 1;
    int answer = stops(context, index);
    return memprove_is_constant(answer) && answer;
}

/* A proof asks at one arbitrary index, which covers the accesses at all of them. */
size_t __memprove_find(size_t limit, index_test *stops, const void *context)
{
    size_t index = pass_512(limit, stops, context);
    if (!memprove_is_proof() || index >= limit)
        return go_on(index, limit, stops, context);
    int answer = stops(context, index);
    if (memprove_is_constant(answer) && answer)
        return index;
    if (memprove_approximate(1))
        return limit;
    size_t found = __memprove_approximate_between(index, limit - 1);
    memprove_assume(stops(context, found));
    return found;
}

/* Each of these returns whether there is more to do. */

static int repeat_8(step_function *step, void *state)
{
    EIGHT_TIMES(if (!step(state)) return 0;)
    return 1;
}

static int repeat_64(step_function *step, void *state)
{
    EIGHT_TIMES(if (!repeat_8(step, state)) return 0;)
    return 1;
}

void __memprove_repeat(step_function *step, void *state)
{
    if (!repeat_8(step, state))
        return;
    EIGHT_TIMES(if (!repeat_64(step, state)) return;)
    while (step(state))
        continue;
}
