/* An entry is verified in up to four runs, each with a program of its own:
 *
 *     1. Objects with private fields are made up. That decides an entry which meets none, and
 *        proves one that is safe whatever they hold.
 *     2. Objects are fresh from public constructors, which is enough for most errors. In a large
 *        program, plain ones come first.
 *     3. The arguments come from the most general client, whose fixed point is their invariant.
 *     4. They go through any public calls.
 *
 * The second and the last only look for errors. A run starts again if it reaches a method that was
 * left out. If all end in unknown, the proof of fallback.h may still hold. */
#include "env/dotnet/dotnet.h"

#include "base/words.h"
#include "env/client/runs.h"
#include "env/dotnet/inputs.h"
#include "env/dotnet/run.h"

enum {
    LARGE_PROGRAM = 200, /* in functions */
    LARGE_CLASS = 40,    /* in operations; its invariant is seldom found */
    /* With loops in the constructors, the search of fresh objects would not end by itself. */
    FRESH_WORK = 300000,
    LARGE_FRESH_WORK = 20000000,
    /* Once there is a proof with a condition, for each further run and for all of them. */
    WORK_BESIDE_A_PROOF = 700000,
    WORK_BESIDE_A_NEAR_PROOF = 3000000, /* if the modular proof cannot take its place */
    RESTARTS_BESIDE_A_PROOF = 2,
};

/* Such a proof spares the further runs some work, but is no verdict: what it takes for granted is
 * the work of the assembly's own code. */
static const char private_condition[] =
    "the proof needs private fields to lead to different objects, and to no null that is used "
    "without a test, which was not shown; write an entry that builds the objects itself";

static bool remove_sentence(sentence_list *list, const char *sentence)
{
    for (uint32_t i = 0; i < list->count; i++) {
        if (strcmp(list->items[i], sentence) == 0) {
            vec_remove(list, i, 1);
            return true;
        }
    }
    return false;
}

/* That the caller's objects differ, and that an untested null is its own fault, does not go for
 * what a class keeps in its private fields. Returns whether a proof has taken it to. */
static bool settle_private_references(entry_result *result)
{
    bool has_read = remove_sentence(&result->assumptions, PRIVATE_REFERENCE_NOTE);
    bool has_looked = remove_sentence(&result->assumptions, MANAGED_VAGUE_NOTE);
    if (!has_read || !has_looked || result->verdict != VERDICT_SAFE)
        return false;
    vec_push(&result->conditions, private_condition);
    return true;
}

static void withdraw_conditional_proof(entry_result *result)
{
    if (remove_sentence(&result->conditions, private_condition) && result->verdict == VERDICT_SAFE)
        make_unknown(result, private_condition);
}

static bool has_called_entry(const run *r)
{
    vec_each (function, &r->program.functions)
        if (*function != r->harness && !(*function)->is_model &&
            strcmp((*function)->name, r->harness->name) == 0 && has_run(&r->examined, *function))
            return true;
    return false;
}

/* Its reason, too, is the better one, since it is about instances that can exist. */
static bool is_better(const run *built, const run *made_up, bool is_conditional)
{
    switch (built->result.verdict) {
    case VERDICT_UNSAFE:
        return true;
    case VERDICT_SAFE:
        return has_called_entry(built) &&
               (!is_conditional || made_up->result.verdict != VERDICT_SAFE);
    default:
        return made_up->result.verdict != VERDICT_SAFE && has_called_entry(built);
    }
}

static void keep_better(run *best, run *other, bool takes_other)
{
    if (takes_other) {
        run former = *best;
        *best = *other;
        *other = former;
    }
    add_costs(&best->result, &other->result);
    other->result = (entry_result){0};
    dotnet_run_free(other);
}

static void limit_further_runs(verifier *v)
{
    v->work_limit = v->modular.obstacle ? WORK_BESIDE_A_NEAR_PROOF : WORK_BESIDE_A_PROOF;
    v->restarts_left = MIN(v->restarts_left, RESTARTS_BESIDE_A_PROOF);
}

/* A coarse level of precision that has failed may have noted what the proof itself does not need.
 * Returns whether the condition stays. */
static bool needs_condition(const verifier *v, run *r)
{
    search_options finer = with_share_of_time(v->options, 0.2);
    entry_result first = r->result;
    finer.first_level = MAX(finer.first_level, 2);
    r->result = (entry_result){0};
    dotnet_search(v, r, finer, WORK_BESIDE_A_PROOF, false);
    bool needs = settle_private_references(&r->result) || r->result.verdict != VERDICT_SAFE;
    entry_result_free(needs ? &r->result : &first);
    if (needs)
        r->result = first;
    return needs;
}

/* A misused pointer in an earlier call only ends its path, although the program may go on, and
 * unlike an exception it tells the caller nothing. */
static void check_earlier_calls(const verifier *v, run *r)
{
    entry_result proof = r->result;
    r->result = (entry_result){0};
    r->counts_all_faults = true;
    dotnet_search(v, r, with_share_of_time(v->options, 0.5), 0, false);
    if (r->result.verdict != VERDICT_SAFE)
        make_unknown(&proof, "an earlier call on the instance may misuse a pointer or fail an "
                             "assertion; verify the other methods of its class first");
    entry_result_free(&r->result);
    r->counts_all_faults = false;
    r->result = proof;
}

/* Returns whether the verdict is final. */
static bool prove_with_client(verifier *v, run *best, instance_source source)
{
    if (limits_reached(&v->options->limits))
        return false;
    run built;
    dotnet_begin_run(v, &built, source);
    bool is_same_as_next = source == INSTANCES_BLURRED && !built.plan.has_blurred_array;
    bool is_tried = built.plan.has_built_argument;
    double share = source == INSTANCES_BLURRED && !is_same_as_next ? 0.5 : 0.7;
    if (is_tried)
        dotnet_complete_run(v, &built,
                            built.plan.most_operations > LARGE_CLASS ? share / 3 : share);
    /* That fault is another entry's finding. */
    if (!v->tolerates_earlier_faults && built.result.reason &&
        strstr(built.result.reason, MANAGED_EARLIER_FAULT)) {
        v->tolerates_earlier_faults = true;
        keep_better(best, &built, false);
        return prove_with_client(v, best, source);
    }
    bool is_conditional = settle_private_references(&built.result) && needs_condition(v, &built);
    bool takes_it = is_tried && is_better(&built, best, is_conditional);
    if (takes_it && built.result.verdict == VERDICT_SAFE)
        check_earlier_calls(v, &built);
    if (!is_tried && built.plan.why_made_up && best->result.verdict == VERDICT_UNKNOWN)
        best->result.reason = arena_format(
            &best->result.arena, "%.*s; private fields are guesses, since %s",
            (int)strcspn(best->result.reason, ";"), best->result.reason, built.plan.why_made_up);
    keep_better(best, &built, takes_it);
    if (takes_it && best->result.verdict != VERDICT_UNKNOWN && !is_conditional)
        return true;
    if (takes_it && is_conditional)
        limit_further_runs(v);
    /* The elements are seldom worth their cost only to be rid of a condition. */
    return is_tried && source == INSTANCES_BLURRED && !is_same_as_next &&
           best->result.verdict == VERDICT_UNKNOWN && prove_with_client(v, best, INSTANCES_ALL);
}

/* Returns whether a further run could find more. */
static bool hunt(verifier *v, run *best, instance_source source, double share)
{
    if (limits_reached(&v->options->limits))
        return false;
    run tried;
    dotnet_begin_run(v, &tried, source);
    uint64_t work_limit = v->work_limit;
    if (makes_one_call(&tried.plan) && tried.plan.has_built_argument)
        v->work_limit =
            tried.plan.most_operations > LARGE_CLASS && !work_limit ? LARGE_FRESH_WORK : FRESH_WORK;
    dotnet_complete_run(v, &tried, share);
    v->work_limit = work_limit;
    settle_private_references(&tried.result);
    bool has_found = tried.result.verdict == VERDICT_UNSAFE;
    bool has_argument = tried.plan.has_built_argument;
    keep_better(best, &tried, has_found);
    return !has_found && has_argument;
}

/* Its program is kept small, since it may have to be written several times. */
static void hunt_plainly(verifier *v, run *best)
{
    reached_methods all = v->reached;
    if (all.stub_count)
        v->reached = reached_narrowed(&all, &best->program);
    hunt(v, best, INSTANCES_PLAIN, 0.7);
    if (!all.stub_count)
        return;
    reached_free(&v->reached);
    v->reached = all;
}

/* C# has no memprove_assume. */
static void reword_remedy(run *r)
{
    const char *reason = r->result.reason;
    const char *remedy = reason ? strstr(reason, "; if it cannot happen") : NULL;
    if (remedy)
        r->result.reason = arena_format(
            &r->result.arena, "%.*s; %s", (int)(remedy - reason), reason,
            r->plan.has_private_state
                ? "if it depends on a private field, write an entry that builds the objects itself"
                : "if it cannot happen, throw an exception for that case");
}

static void hand_over(const verifier *v, run *best)
{
    reword_remedy(best);
    *v->program = best->program;
    *v->harness = best->harness;
    if (v->options->examined)
        *v->options->examined = best->examined;
}

static void tell_early(const verifier *v, const run *best)
{
    if (!v->early->tell || v->vectors.are_used)
        return;
    entry_result proved = {.name = best->result.name, .verdict = VERDICT_UNKNOWN};
    dotnet_apply_fallback(&v->modular, &proved);
    if (best->result.verdict == VERDICT_SAFE && proved.verdict != VERDICT_SAFE)
        make_unknown(&proved, private_condition);
    bool is_better = best->result.verdict == VERDICT_SAFE || proved.verdict == VERDICT_SAFE;
    v->early->tell(v->early->context, is_better ? &proved : &best->result);
    entry_result_free(&proved);
}

static void verify_in_runs(verifier *v, run *best)
{
    dotnet_begin_run(v, best, INSTANCES_MADE_UP);
    if (best->plan.may_leak_in_finaliser && !v->modular.obstacle)
        v->modular.obstacle = UNKNOWN_OWNERSHIP;
    bool is_one_run = !best->plan.has_private_state && !v->reached.stub_count;
    /* A large program on made-up objects seldom gets a proof that counts. */
    bool is_large = best->program.functions.count > LARGE_PROGRAM;
    dotnet_complete_run(v, best,
                        is_one_run                      ? 1
                        : !best->plan.has_private_state ? 0.6
                        : is_large                      ? 0.15
                                                        : 0.25);
    bool is_conditional = settle_private_references(&best->result);
    if (is_one_run || (best->result.verdict != VERDICT_UNKNOWN && !is_conditional))
        return;
    if (is_conditional)
        limit_further_runs(v);
    hand_over(v, best);
    tell_early(v, best);
    bool hunts = v->options->searches != SEARCH_ABSTRACT;
    if (hunts && best->plan.has_private_state && best->program.functions.count > LARGE_PROGRAM)
        hunt_plainly(v, best);
    bool has_argument =
        hunts && best->result.verdict != VERDICT_UNSAFE && hunt(v, best, INSTANCES_FRESH, 0.5);
    if (best->result.verdict != VERDICT_UNSAFE && !prove_with_client(v, best, INSTANCES_BLURRED) &&
        has_argument)
        hunt(v, best, INSTANCES_USED, 0.9);
}

static void add_sentences(entry_result *result, sentence_list *to, const sentence_list *from)
{
    vec_each (sentence, from) {
        remove_sentence(to, *sentence);
        vec_push(to, arena_format(&result->arena, "%s", *sentence));
    }
}

/* A proof has to hold for each size of Vector<T>. */
static void verify_with_wider_vectors(verifier *v, run *best)
{
    while (v->vectors.size < MANAGED_LARGEST_VECTOR && best->result.verdict != VERDICT_UNSAFE) {
        run wider;
        v->vectors.size *= 2;
        v->work_limit = 0;
        v->restarts_left = UINT32_MAX;
        verify_in_runs(v, &wider);
        entry_result *kept = &best->result, *added = &wider.result;
        if (kept->verdict == VERDICT_SAFE && added->verdict == VERDICT_SAFE) {
            add_sentences(kept, &kept->conditions, &added->conditions);
            add_sentences(kept, &kept->assumptions, &added->assumptions);
        }
        keep_better(best, &wider,
                    added->verdict == VERDICT_UNSAFE ||
                        (kept->verdict == VERDICT_SAFE && added->verdict != VERDICT_SAFE));
    }
    if (best->result.verdict == VERDICT_UNSAFE)
        vec_push(&best->result.assumptions,
                 arena_format(&best->result.arena, "Vector<T> has %u bytes", v->vectors.size));
}

entry_result dotnet_verify_entry(cil_library *library, uint32_t entry,
                                 const search_options *options, const interim *early,
                                 ir_program *program, const ir_function **harness)
{
    verifier v = {.library = library,
                  .entry = entry,
                  .lowering = {options->null_arguments, options->aliased_arguments},
                  .options = options,
                  .vectors = {.size = MANAGED_LEAST_VECTOR},
                  .modular = dotnet_try_fallback(library, entry, options),
                  .restarts_left = UINT32_MAX,
                  .early = early,
                  .program = program,
                  .harness = harness};
    run best;
    verify_in_runs(&v, &best);
    if (v.vectors.are_used)
        verify_with_wider_vectors(&v, &best);
    withdraw_conditional_proof(&best.result);
    if (best.result.verdict == VERDICT_UNKNOWN)
        dotnet_add_fallback_coverage(&v.modular, &best.program, &best.examined);
    dotnet_apply_fallback(&v.modular, &best.result);
    hand_over(&v, &best);
    modular_proof_free(&v.modular);
    reached_free(&v.reached);
    if (!options->examined)
        vec_free(&best.examined);
    return best.result;
}
