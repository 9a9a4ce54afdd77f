/* Sets of characters, as scanf's %[a-z_] gives them: a few constant ranges, perhaps negated.
 * Membership is one term and costs no paths, and a whole run of unknown characters can be kept
 * inside a set without a loop over them. */
#include "stream.h"

void __memprove_add_range(character_set *set, unsigned low, unsigned high)
{
    if (set->count > 0 && low >= set->ranges[set->count - 1].low &&
        low <= set->ranges[set->count - 1].high + 1) {
        if (high > set->ranges[set->count - 1].high)
            set->ranges[set->count - 1].high = high;
        return;
    }
    if (set->count == MOST_RANGES)
        memprove_unsupported("the format has a set of more than 48 ranges");
    set->ranges[set->count].low = low;
    set->ranges[set->count++].high = high;
}

typedef struct probe {
    const character_set *set;
    unsigned character;
    int *is_covered;
} probe;

static int try_range(const void *context, size_t index)
{
    const probe *test = context;
    *test->is_covered |=
        IN_RANGE(test->character, test->set->ranges[index].low, test->set->ranges[index].high);
    return 0;
}

static int is_covered(const character_set *set, unsigned character)
{
    int result = 0;
    __memprove_first(set->count, try_range, &(probe){set, character, &result});
    return result;
}

int __memprove_is_member(const character_set *set, unsigned character)
{
    return is_covered(set, character) != set->is_negated;
}

typedef struct gap {
    const character_set *set;
    unsigned start, *length;
} gap;

/* Distances wrap around, so the gap above the highest range ends at the lowest. */
static int shorten_gap(const void *context, size_t index)
{
    const gap *between = context;
    unsigned distance = between->set->ranges[index].low - between->start;
    *between->length = SMALLER(*between->length, distance);
    return 0;
}

typedef struct run {
    const character_set *set;
    void *start;
    size_t count;
    int unit;
} run;

static void exclude(const run *text, unsigned low, unsigned high)
{
    memprove_limit(text->start, text->count, text->unit, high + 1, low - 1);
}

static int exclude_range(const void *context, size_t index)
{
    const run *text = context;
    exclude(text, text->set->ranges[index].low, text->set->ranges[index].high);
    return 0;
}

static int exclude_gap_after(const void *context, size_t index)
{
    const run *text = context;
    unsigned start = text->set->ranges[index].high + 1, length = ~0U;
    if (!is_covered(text->set, start)) {
        __memprove_first(text->set->count, shorten_gap, &(gap){text->set, start, &length});
        exclude(text, start, start + length - 1);
    }
    return 0;
}

void __memprove_limit_to_set(void *start, size_t count, int unit, const character_set *set)
{
    __memprove_first(set->count, set->is_negated ? exclude_range : exclude_gap_after,
                     &(run){set, start, count, unit});
}
