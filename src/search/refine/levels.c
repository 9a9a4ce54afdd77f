/* The levels of precision, coarsest first. Each adds a whole class of facts, since one more
 * predicate seldom settles a loop. They are not strictly ordered: some give up a costly class to
 * afford another. A new kind of invariant that is too costly for every program is switched on
 * here. `--precision` counts the levels from 1. */
#include "search/refine/refine.h"

enum { FIRST_LEVEL_WITH_FLAGS = 2 };

/* Every second level keeps the cells of a small table apart, and the others fold them. */
enum { FEW_CELLS = 3, MORE_CELLS = 8 };

typedef struct level_settings {
    const char *keeps; /* for the log */
    uint32_t shapes, constants, merges,
        unrolling; /* the precision's patiences, and its unrolling */
    bool relates, lengths, steps, spares;
    array_detail arrays;
} level_settings;

static const level_settings levels[] = {
    {"shapes and ranges", 0, 0, 4, 40, .arrays = ARRAYS_KEEP_ZEROS},
    {"inequalities, more shapes, and where strings have no 0", 24, 0, 12, 130, .relates = true,
     .arrays = ARRAYS_KEEP_TEXT},
    {"the lengths of lists, and which variables are 0", 24, 0, 12, 130, .relates = true,
     .lengths = true, .arrays = ARRAYS_KEEP_NONZERO},
    {"constants, the nodes that variables point to, and ranges of array elements", 100, 32, 64,
     1100, .relates = true, .spares = true, .arrays = ARRAYS_KEEP_RANGES},
    {"lengths, and the step from one node's data to the next", 100, 0, 64, 130, .relates = true,
     .lengths = true, .steps = true, .spares = true, .arrays = ARRAYS_KEEP_RANGES},
    {"many constants and shapes", 600, 400, 1000, 5000, .relates = true, .spares = true,
     .arrays = ARRAYS_KEEP_NONZERO},
};

static void set_level(precision *precision, unsigned level)
{
    const level_settings *settings = &levels[level];
    precision->level = level;
    precision->shape_patience = settings->shapes;
    precision->constant_patience = settings->constants;
    precision->merge_patience = settings->merges;
    precision->unrolling = settings->unrolling;
    precision->few_cells = level % 2 ? MORE_CELLS : FEW_CELLS;
    precision->fold.join.relates = settings->relates;
    precision->fold.join.keeps_zeros = level >= FIRST_LEVEL_WITH_FLAGS;
    precision->fold.join.tracks_lengths = settings->lengths;
    precision->fold.join.tracks_steps = settings->steps;
    precision->fold.spares_variables = settings->spares;
    precision->fold.array_detail = settings->arrays;
    precision->summarises = precision->summarises && !level;
    precision->fold_refinements = 0;
    precision->fold.thresholds[COST_COVERED] =
        settings->steps ? 2 : precision->fold.thresholds[COST_COVERED];
    precision->fold.thresholds[COST_DIFFERENT] =
        settings->steps ? 2 : precision->fold.thresholds[COST_DIFFERENT];
    /* Lengths say what thresholds do, for every length. */
    if (settings->lengths)
        precision->fold.site_count = 0;
}

precision first_precision(const analysis *analysis)
{
    precision first = {.uses_trees = true,
                       .summarises = !(analysis->options->checks & CHECK_CLEANUP)};
    static const unsigned defaults[] = {2, 2, 3};
    for (size_t i = 0; i < COUNT_OF(defaults); i++)
        first.fold.thresholds[i] =
            analysis->options->thresholds[i] >= 2 ? analysis->options->thresholds[i] : defaults[i];
    set_level(&first, MIN(MAX(analysis->options->first_level, 1), COUNT_OF(levels)) - 1);
    return first;
}

bool is_top_level(const precision *precision)
{
    return precision->level + 1 == COUNT_OF(levels);
}

bool raise_level(analysis *analysis, precision *precision)
{
    if (is_top_level(precision))
        return false;
    set_level(precision, precision->level + 1);
    analysis_log(analysis, "refinement: keep %s", levels[precision->level].keeps);
    return true;
}
