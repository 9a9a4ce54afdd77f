/* The levels of precision, coarsest first. Each adds a whole class of facts, since one more
 * predicate seldom settles a loop. They are not strictly ordered: some give up a costly class to
 * afford another. A new kind of invariant that is too costly for every program is switched on
 * here. `--precision` counts the levels from 1. A program that indexes arrays gets one more step
 * after the first, which follows its cursors. */
#include "search/refine/refine.h"

enum { FIRST_LEVEL_WITH_FLAGS = 2, HASTY_PATIENCE = 4 };

/* Every second level keeps the cells of a small table apart, and the others fold them. */
enum { FEW_CELLS = 3, MORE_CELLS = 8 };

/* The members are those of a precision. */
typedef struct level_settings {
    const char *keeps; /* for the log */
    uint32_t shape_patience, constant_patience, merge_patience, unrolling;
    bool relates, tracks_lengths, tracks_steps, spares_variables;
    array_detail array_detail;
} level_settings;

static const level_settings levels[] = {
    {.keeps = "shapes and ranges",
     .merge_patience = 4,
     .unrolling = 40,
     .array_detail = ARRAYS_KEEP_ZEROS},
    {.keeps = "inequalities, more shapes, and where strings have no 0",
     .shape_patience = 24,
     .merge_patience = 12,
     .unrolling = 130,
     .relates = true,
     .array_detail = ARRAYS_KEEP_TEXT},
    {.keeps = "the lengths of lists, and which variables are 0",
     .shape_patience = 24,
     .merge_patience = 12,
     .unrolling = 130,
     .relates = true,
     .tracks_lengths = true,
     .array_detail = ARRAYS_KEEP_NONZERO},
    {.keeps = "constants, the nodes that variables point to, and ranges of array elements",
     .shape_patience = 100,
     .constant_patience = 32,
     .merge_patience = 64,
     .unrolling = 1100,
     .relates = true,
     .spares_variables = true,
     .array_detail = ARRAYS_KEEP_RANGES},
    {.keeps = "lengths, and the step from one node's data to the next",
     .shape_patience = 100,
     .merge_patience = 64,
     .unrolling = 130,
     .relates = true,
     .tracks_lengths = true,
     .tracks_steps = true,
     .spares_variables = true,
     .array_detail = ARRAYS_KEEP_RANGES},
    {.keeps = "many constants and shapes",
     .shape_patience = 600,
     .constant_patience = 400,
     .merge_patience = 1000,
     .unrolling = 5000,
     .relates = true,
     .spares_variables = true,
     .array_detail = ARRAYS_KEEP_NONZERO},
};

static void set_level(precision *precision, unsigned level)
{
    const level_settings *settings = &levels[level];
    precision->level = level;
    precision->fold.is_eager = precision->fold.keeps_cells = precision->fold.folds_words = false;
    precision->fold.join.keeps_flags = precision->fold.join.follows_cursors = false;
    precision->fold.join.keeps_sentinels = false;
    precision->shape_patience = settings->shape_patience;
    precision->constant_patience = settings->constant_patience;
    precision->merge_patience = settings->merge_patience;
    precision->unrolling = settings->unrolling;
    precision->few_cells = level % 2 ? MORE_CELLS : FEW_CELLS;
    precision->fold.join.relates = settings->relates;
    precision->fold.join.keeps_zeros = level >= FIRST_LEVEL_WITH_FLAGS;
    precision->fold.join.tracks_lengths = settings->tracks_lengths;
    precision->fold.join.tracks_steps = settings->tracks_steps;
    precision->fold.spares_variables = settings->spares_variables;
    precision->fold.array_detail = settings->array_detail;
    precision->summarises = precision->summarises && !level;
    precision->fold_refinements = 0;
    /* A step is found between two nodes, whose data differ by it. */
    if (settings->tracks_steps)
        precision->fold.thresholds[COST_COVERED] = precision->fold.thresholds[COST_DIFFERENT] = 2;
    /* Lengths say what thresholds do, for every length. */
    if (settings->tracks_lengths)
        precision->fold.site_count = 0;
}

precision first_precision(const analysis *analysis)
{
    precision first = {.uses_trees = true,
                       .summarises = !(analysis->options->checks & CHECK_CLEANUP)};
    /* A driver's loops are short, and most of them walk its own tables. */
    first.counts_rounds = first.fold.join.keeps_entries =
        analysis->request->program->outside_frees_nothing;
    static const unsigned defaults[] = {2, 2, 3};
    for (size_t i = 0; i < COUNT_OF(defaults); i++)
        first.fold.thresholds[i] =
            analysis->options->thresholds[i] >= 2 ? analysis->options->thresholds[i] : defaults[i];
    set_level(&first, MIN(MAX(analysis->options->first_level, 1), COUNT_OF(levels)) - 1);
    return first;
}

precision pooled_precision(const analysis *analysis)
{
    precision pooled = first_precision(analysis);
    set_level(&pooled, 1);
    pooled.shape_patience = 0;
    pooled.fold.folds_words = true;
    pooled.few_cells = FEW_CELLS;
    return pooled;
}

void hasten(precision *precision)
{
    if (precision->level == 1)
        precision->shape_patience = HASTY_PATIENCE;
}

bool is_hasty(const precision *precision)
{
    return precision->level == 1 && precision->shape_patience == HASTY_PATIENCE;
}

precision with_full_patience(precision hasty)
{
    hasty.shape_patience = levels[hasty.level].shape_patience;
    return hasty;
}

bool is_top_level(const precision *precision)
{
    return precision->level + 1 == COUNT_OF(levels);
}

/* Between the first two levels, for programs that index arrays. What keeps a parser within its
 * buffer is how its cursors relate, and seldom what the bytes are. So this relates numbers but
 * forgets bytes, joins wherever paths meet unless their flags differ, and lets one summary of a
 * helper serve all its callers. Its cost then grows with the code, and not with the paths. */
static void follow_cursors(precision *precision)
{
    precision->fold.join.relates = true;
    precision->fold.join.keeps_flags = true;
    precision->fold.join.follows_cursors = true;
    precision->fold.array_detail = ARRAYS_KEEP_ENDS;
    precision->fold.is_eager = precision->fold.folds_words = true;
}

bool raise_level(analysis *analysis, precision *precision)
{
    /* Most false alarms in a driver come from a failure that was joined with a success. */
    if (precision->counts_rounds && !precision->level && !precision->fold.join.keeps_flags) {
        precision->fold.join.keeps_flags = precision->fold.join.relates = true;
        analysis_log(analysis, "refinement: keep results apart, and relate numbers");
        return true;
    }
    if (!precision->level && !follows_cursors(precision) && analysis->world.has_arrays) {
        follow_cursors(precision);
        analysis_log(analysis, "refinement: relate cursors, and forget the bytes between them");
        return true;
    }
    if (is_top_level(precision))
        return false;
    set_level(precision, precision->level + 1);
    analysis_log(analysis, "refinement: keep %s", levels[precision->level].keeps);
    return true;
}
