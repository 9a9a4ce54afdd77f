/* A fault is met again on thousands of paths, and a witness is costly. So a path is first judged by
 * what it shows without one, and after each attempt that was in vain the next waits longer. */
#include "search/confirm.h"

#include "smg/choice.h"

/* An execution that is shorter than this is not worth replacing. */
enum { SHORT_EXECUTION = 100 };

static const uint64_t huge_size = UINT64_C(1) << 31;

typedef struct execution {
    execution_cost cost;
    term_list sizes; /* of the blocks that it makes or fills */
} execution;

static finding_rank rank_of_failures(uint32_t failures)
{
    return failures ? RANK_FAILED_ALLOCATION : RANK_ORDINARY;
}

static execution measure(const state *s, const fault *f, model *witness)
{
    execution run = {.cost.length = f->event_count};
    bool is_huge = false;
    for (const event *e = s->events; e;) {
        bool is_before = e->count <= f->event_count;
        run.cost.failures += is_before && e->kind == EVENT_ALLOCATION_OUTCOME && e->number;
        if (is_before && (e->kind == EVENT_ALLOCATE || e->kind == EVENT_BYTES)) {
            vec_push(&run.sizes, e->terms[e->kind == EVENT_BYTES]);
            uint64_t size = model_evaluate(s->terms, witness, vec_last(&run.sizes));
            run.cost.length += e->kind == EVENT_BYTES ? MIN(size, huge_size) : 0;
            is_huge |= size > huge_size;
        }
        bool takes_other =
            e->kind == EVENT_EITHER && !model_evaluate(s->terms, witness, e->terms[0]);
        e = takes_other ? e->other : e->earlier;
    }
    run.cost.rank = is_huge ? RANK_HUGE_SIZE : rank_of_failures(run.cost.failures);
    return run;
}

/* Replaces the witness, if the path has one under which no size is above the limit. */
static bool limit_sizes(const state *s, const term_list *sizes, uint64_t limit, model *witness)
{
    state *limited = state_clone(s);
    vec_each (size, sizes)
        history_add(&limited->conditions,
                    (event){.kind = EVENT_CONDITION,
                            .terms = {term_less_equal(s->terms, *size,
                                                      state_number(s, (int64_t)limit), false)}});
    model smaller = {0};
    bool is_found = state_witness(limited, &smaller) == ANSWER_YES;
    state_free(limited);
    model_free(is_found ? witness : &smaller);
    if (is_found)
        *witness = smaller;
    return is_found;
}

static execution_cost least_cost(const state *s, const fault *f, model *witness)
{
    execution run = measure(s, f, witness);
    if (run.cost.rank == RANK_HUGE_SIZE && limit_sizes(s, &run.sizes, huge_size, witness)) {
        vec_free(&run.sizes);
        run = measure(s, f, witness);
    }
    vec_free(&run.sizes);
    return run.cost;
}

static bool is_better(execution_cost cost, execution_cost known)
{
    if (cost.rank != known.rank)
        return cost.rank < known.rank;
    if (cost.failures != known.failures)
        return cost.failures < known.failures;
    return known.length >= SHORT_EXECUTION && cost.length <= known.length / 2;
}

static confirmed_fault *known_fault(const analysis *analysis, uint64_t key)
{
    uint64_t number = map_get(&analysis->confirmed, key);
    return number ? &analysis->faults.items[number - 1] : NULL;
}

bool may_be_news(const analysis *analysis, uint64_t key, uint32_t failures, uint32_t event_count)
{
    const confirmed_fault *known = known_fault(analysis, key);
    return !known || is_better((execution_cost){rank_of_failures(failures), failures, event_count},
                               known->cost);
}

/* A request that sets findings aside judges each by its execution, which must then stay. */
static bool is_worth_another_try(analysis *analysis, state *s, const fault *f,
                                 confirmed_fault *known)
{
    if (s->inexact || analysis->request->doubts_outside || analysis->request->part ||
        !may_be_news(analysis, fault_key(f), 0, f->event_count) ||
        !may_be_news(analysis, fault_key(f), failed_allocations_before(s, f), f->event_count))
        return false;
    known->chances++;
    return s->guide || !(known->chances & (known->chances - 1));
}

answer analysis_confirm(analysis *analysis, state *s, const fault *f)
{
    confirmed_fault *known = known_fault(analysis, fault_key(f));
    if (known && !is_worth_another_try(analysis, s, f, known))
        return ANSWER_YES;
    model witness = {0};
    answer result = state_witness(s, &witness);
    execution_cost cost = result == ANSWER_YES ? least_cost(s, f, &witness) : (execution_cost){0};
    if (result == ANSWER_YES && (!known || is_better(cost, known->cost))) {
        if (!known) {
            vec_push(&analysis->faults, (confirmed_fault){.number = analysis->faults.count});
            map_put(&analysis->confirmed, fault_key(f), analysis->faults.count);
            analysis->firm_count += !analysis->request->doubts_outside || !rests_on_outside(s, f);
            known = &vec_last(&analysis->faults);
        }
        *known = (confirmed_fault){known->number, cost, 0};
        analysis->listener->confirmed(analysis->listener->context, analysis, s, f, &witness, known);
    }
    model_free(&witness);
    return known ? ANSWER_YES : result;
}
