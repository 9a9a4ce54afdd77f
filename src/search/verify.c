/* Searches the whole program and, if that takes long, its independent parts one after another. The
 * states of the whole are about the product of those of the parts. Only the whole yields findings.
 */
#include "search/verify.h"

#include "explain/draw.h"
#include "ir/parts.h"
#include "search/verifier.h"

#include <stdio.h>

enum { SEPARATION_WORK = 100000, PARTS_SHARE = 3, FEW_PARTS = 8 };

typedef struct separation {
    verify_request request; /* names the part whose turn it is */
    search_options options;
    ir_parts parts;
    verifier *current;
    uint64_t work;      /* of the parts that are proved */
    entry_result proof; /* what they assumed, and their invariants */
    bool has_failed;
} separation;

static bool is_proved(const separation *p)
{
    return !p->has_failed && p->request.part && p->request.part == p->parts.count && !p->current;
}

static void add_stats(entry_stats *sum, const entry_stats *more)
{
    sum->abstract_steps += more->abstract_steps;
    sum->exact_steps += more->exact_steps;
    sum->joins += more->joins;
    sum->refinements += more->refinements;
    sum->solver_queries += more->solver_queries;
}

/* Takes over `more`, but for its findings. */
static void absorb(entry_result *result, entry_result *more)
{
    vec_each (sentence, &more->assumptions)
        add_sentence(&result->assumptions, *sentence);
    vec_each (sentence, &more->conditions)
        add_sentence(&result->conditions, *sentence);
    vec_each (item, &more->invariants)
        vec_push(&result->invariants, *item);
    add_stats(&result->stats, &more->stats);
    arena_adopt(&result->arena, &more->arena);
    entry_result_free(more);
}

static void log_part(const separation *p, const char *what)
{
    char line[80];
    (void)snprintf(line, sizeof line, "independent part %u of %u %s", p->request.part,
                   p->parts.count, what);
    if (p->options.log)
        p->options.log(p->options.log_context, line);
}

static void finish_part(separation *p)
{
    p->work += verifier_work(p->current);
    entry_result part = verifier_finish(p->current);
    p->current = NULL;
    p->has_failed = part.verdict != VERDICT_SAFE;
    log_part(p, p->has_failed ? "is not proved" : "is proved");
    vec_each (item, &part.invariants)
        item->caption = arena_format(&part.arena, "part %u of %u: %s", p->request.part,
                                     p->parts.count, item->caption);
    absorb(&p->proof, &part);
}

/* Each part passes through the loops of all the others, so many parts may cost more than the whole.
 * They wait until the whole has cost what the rest of them is likely to. */
static bool is_too_early(const separation *p, uint64_t work_limit)
{
    uint32_t done = p->request.part, left = p->parts.count - done;
    return done && left > FEW_PARTS && p->work / done * left > work_limit / PARTS_SHARE;
}

static void run_parts(separation *p, uint64_t work_limit)
{
    if (!p->parts.of) {
        p->parts = ir_find_parts(p->request.program, p->request.harness);
        p->request.parts = p->parts.of;
        p->has_failed = !p->parts.count;
    }
    while (!p->has_failed && !is_proved(p)) {
        if (!p->current && is_too_early(p, work_limit))
            return;
        if (!p->current) {
            p->request.part++;
            log_part(p, "starts");
            p->current = verifier_new(&p->request, &p->options);
        }
        if (p->work + verifier_work(p->current) >= work_limit)
            return;
        if (!verifier_run(p->current) || verifier_rules_out_proof(p->current))
            finish_part(p);
    }
}

/* An exit in one part leaves the blocks of the others allocated, which none of them would see. */
static bool may_separate(const verify_request *request, const search_options *options)
{
    return !request->only_confirms && options->searches != SEARCH_EXACT &&
           !(options->checks & CHECK_CLEANUP);
}

entry_result verify_harness(const verify_request *request, const search_options *options)
{
    double start = clock_seconds();
    verifier *whole = verifier_new(request, options);
    separation p = {*request, *options, .has_failed = !may_separate(request, options)};
    p.options.draws_traces = p.options.draws_plots = false;
    if (options->searches == SEARCH_PARTS && !p.has_failed)
        run_parts(&p, UINT64_MAX);
    for (bool goes_on = true; goes_on && !is_proved(&p);) {
        goes_on = verifier_run(whole);
        if (!p.has_failed && !verifier_is_settled(whole) && !verifier_rules_out_proof(whole) &&
            (!goes_on || verifier_work(whole) >= SEPARATION_WORK))
            run_parts(&p, goes_on ? PARTS_SHARE * verifier_work(whole) : UINT64_MAX);
    }
    bool has_proof = is_proved(&p);
    if (p.current)
        finish_part(&p);
    entry_result result = verifier_finish(whole);
    if (has_proof) {
        result.verdict = VERDICT_SAFE;
        result.reason = NULL;
        result.findings.count = 0;
    } else {
        p.proof.assumptions.count = p.proof.conditions.count = p.proof.invariants.count = 0;
    }
    absorb(&result, &p.proof);
    sort_invariants(&result);
    free(p.parts.of);
    result.stats.analysis_seconds = clock_seconds() - start;
    return result;
}
