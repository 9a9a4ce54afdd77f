/* When the pooled search starts again, and with what. An attempt that has learnt something about
 * owners or columns is repeated. After an alarm, the next one keeps more: tallies if the alarm was
 * about bounds, and then the tags of nodes. */
#include "search/pooled/pooled.h"

#include "search/pooled/attempt.h"
#include "search/refine/refine.h"
#include "smg/pool/owners.h"
#include "smg/pool/tallies.h"

enum {
    START_LIMIT = 40,
    THRESHOLD_LIMIT = 12,
    /* It joins only at loop heads, so much code between two of them is beyond it. */
    WORK_FOR_ONE_STATE = 3000000,
    WORK_WITHOUT_LINKS = 300000,
    WORK_FOR_TALLIES = 2000000,
    /* Most of its proofs take less, so from then on the other searches come first. */
    WORK_WITH_FULL_SHARE = 4000000,
};

struct pooled_search {
    analysis *analysis;
    precision precision;
    ownership ownership;
    tallies tallies;
    bool keeps_tags, keeps_tallies;
    pooled_attempt attempt;
    const cause *reason; /* once it has given up */
    uint64_t work;
    uint32_t starts;
    bool has_links, has_given_up;
};

/* A count mostly stops at the length of an array, and an index just below it. */
static void add_thresholds(reference_table *table, const ir_program *program)
{
    map seen = {0};
    vec_each (function, &program->functions) {
        for (uint32_t i = 0; !(*function)->is_model && i < (*function)->compared_constant_count;
             i++) {
            int64_t bound = (*function)->compared_constants[i];
            if (bound <= 1 || seen.count == THRESHOLD_LIMIT ||
                (*map_slot(&seen, (uint64_t)bound))++)
                continue;
            vec_push(&table->thresholds, bound - 1);
            vec_push(&table->thresholds, bound);
        }
    }
    map_free(&seen);
}

static void start_attempt(pooled_search *search)
{
    pooled_attempt *a = &search->attempt;
    pooled_attempt_free(a);
    a->analysis = search->analysis;
    a->precision = &search->precision;
    a->pool = (pool){.references.world = &search->analysis->world,
                     .ownership = &search->ownership,
                     .tallies = search->keeps_tallies ? &search->tallies : NULL,
                     .keeps_tags = search->keeps_tags,
                     .proves_no_leak = search->analysis->options->checks & CHECK_LEAK};
    vec_each (c, &search->tallies.columns)
        c->is_used = false;
    if (search->keeps_tallies)
        add_thresholds(&a->pool.references, search->analysis->request->program);
    vec_push(&a->running, analysis_start(search->analysis, false));
    search->starts++;
}

pooled_search *pooled_new(analysis *analysis)
{
    const verify_request *request = analysis->request;
    if (request->only_confirms || request->parts || request->program->outside_turn ||
        request->program->devices.count ||
        analysis->options->checks & (CHECK_CLEANUP | CHECK_UNINIT))
        return NULL;
    pooled_search *search = allocate_zeroed(1, sizeof *search);
    search->analysis = analysis;
    search->precision = pooled_precision(analysis);
    search->precision.fold.join.references = &search->attempt.pool.references;
    start_attempt(search);
    return search;
}

/* A program without links has little to gain, and its other searches need the time. */
static bool is_hopeless(const pooled_search *search)
{
    const pooled_attempt *a = &search->attempt;
    uint64_t allowed = search->keeps_tallies ? WORK_FOR_TALLIES : WORK_WITHOUT_LINKS;
    return a->work_for_state > WORK_FOR_ONE_STATE || (search->work > allowed && !search->has_links);
}

/* False if there is nothing left to try. */
static bool refine_pool(pooled_search *search)
{
    const pooled_attempt *a = &search->attempt;
    if (a->pool.has_learnt)
        return true;
    if (!a->failure)
        return false;
    if (a->has_left_array && !search->keeps_tallies)
        return search->keeps_tallies = true;
    if (adopt_weights(&search->tallies))
        return true;
    if (a->has_left_array && search->tallies.columns.count && !search->tallies.counts_blanks)
        return search->tallies.counts_blanks = true;
    if (a->pool.forms.count && !search->keeps_tags)
        return search->keeps_tags = true;
    return false;
}

static void try_again_or_give_up(pooled_search *search)
{
    if (search->starts < START_LIMIT && refine_pool(search)) {
        start_attempt(search);
        return;
    }
    analysis_log(search->analysis, "pool: no proof after %llu steps",
                 (unsigned long long)search->work);
    search->reason = search->attempt.failure;
    search->has_given_up = true;
    pooled_attempt_free(&search->attempt);
}

bool pooled_run(pooled_search *search, uint64_t work)
{
    analysis *analysis = search->analysis;
    world *w = &analysis->world;
    pooled_attempt *a = &search->attempt;
    analysis->executor.report = pooled_attempt_report;
    analysis->executor.context = a;
    w->few_cells = search->precision.few_cells;
    w->relates_numbers = search->precision.fold.join.relates;
    w->has_lost_pointers = false;
    /* That this search cannot do with copies says nothing about the others. */
    bool tells_copies_apart = w->tells_copies_apart;
    uint64_t start = w->work;
    work /= search->work > WORK_WITH_FULL_SHARE ? 4 : 1;
    bool has_more = true;
    while (has_more && !search->has_given_up && w->work - start < work &&
           !analysis_is_cut_off(analysis)) {
        uint64_t before = w->work++;
        has_more = pooled_attempt_step(a);
        search->work += w->work - before;
        search->has_links |= a->pool.hidden_links > 0;
        a->work_for_state += w->work - before;
        if (a->failure || (has_more && is_hopeless(search)))
            try_again_or_give_up(search);
    }
    w->tells_copies_apart = tells_copies_apart;
    analysis->outcome.stats.abstract_steps += w->work - start;
    if (!has_more)
        analysis_log(analysis, "pool: a fixed point with %u forms and %u shapes after %llu steps",
                     a->pool.forms.count, a->tables.count, (unsigned long long)search->work);
    return !has_more;
}

const cause *pooled_reason(const pooled_search *search)
{
    return search ? search->reason : NULL;
}

bool pooled_is_running(const pooled_search *search)
{
    return search && !search->has_given_up;
}

void pooled_free(pooled_search *search)
{
    if (!search)
        return;
    pooled_attempt_free(&search->attempt);
    ownership_free(&search->ownership);
    vec_free(&search->tallies.columns);
    vec_free(&search->tallies.measures);
    vec_free(&search->tallies.observed);
    free(search);
}
