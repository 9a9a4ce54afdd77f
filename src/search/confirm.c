/* A fault is met again on thousands of paths, and a witness is costly. So a path is first judged by
 * what it shows without one, and after each attempt that was in vain the next waits longer. */
#include "search/confirm.h"

#include "smg/choice.h"

/* An execution that is shorter than this is not worth replacing. */
enum { SHORT_EXECUTION = 100 };

static const uint64_t huge_size = UINT64_C(1) << 31;

typedef struct execution {
    finding_rank rank;
    uint64_t length; /* its events and its bytes of input */
    term_list sizes; /* of the blocks that it makes or fills */
} execution;

static execution measure(const state *s, const fault *f, model *witness)
{
    execution run = {.length = f->event_count};
    for (const event *e = s->events; e;) {
        bool is_before = e->count <= f->event_count;
        if (is_before && e->kind == EVENT_ALLOCATION_OUTCOME && e->number)
            run.rank = MAX(run.rank, RANK_FAILED_ALLOCATION);
        if (is_before && (e->kind == EVENT_ALLOCATE || e->kind == EVENT_BYTES)) {
            vec_push(&run.sizes, e->terms[e->kind == EVENT_BYTES]);
            uint64_t size = model_evaluate(s->terms, witness, vec_last(&run.sizes));
            run.length += e->kind == EVENT_BYTES ? MIN(size, huge_size) : 0;
            run.rank = size > huge_size ? RANK_HUGE_SIZE : run.rank;
        }
        bool takes_other =
            e->kind == EVENT_EITHER && !model_evaluate(s->terms, witness, e->terms[0]);
        e = takes_other ? e->other : e->earlier;
    }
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

static execution smallest_execution(const state *s, const fault *f, model *witness)
{
    execution run = measure(s, f, witness);
    if (run.rank == RANK_HUGE_SIZE && limit_sizes(s, &run.sizes, huge_size, witness)) {
        vec_free(&run.sizes);
        run = measure(s, f, witness);
    }
    vec_free(&run.sizes);
    return run;
}

static bool is_better(finding_rank rank, uint64_t length, const confirmed_fault *known)
{
    if (rank != known->rank)
        return rank < known->rank;
    return known->length >= SHORT_EXECUTION && length <= known->length / 2;
}

static confirmed_fault *known_fault(const analysis *analysis, uint64_t key)
{
    uint64_t number = map_get(&analysis->confirmed, key);
    return number ? &analysis->faults.items[number - 1] : NULL;
}

bool may_be_news(const analysis *analysis, uint64_t key, bool fails_allocation,
                 uint32_t event_count)
{
    const confirmed_fault *known = known_fault(analysis, key);
    return !known ||
           is_better(fails_allocation ? RANK_FAILED_ALLOCATION : RANK_ORDINARY, event_count, known);
}

/* A request that sets findings aside judges each by its execution, which must then stay. */
static bool is_worth_another_try(analysis *analysis, state *s, const fault *f,
                                 confirmed_fault *known)
{
    if (s->inexact || analysis->request->doubts_outside || analysis->request->part ||
        !may_be_news(analysis, fault_key(f), false, f->event_count) ||
        !may_be_news(analysis, fault_key(f), fails_allocation_before(s, f), f->event_count))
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
    execution run = result == ANSWER_YES ? smallest_execution(s, f, &witness) : (execution){0};
    if (result == ANSWER_YES && (!known || is_better(run.rank, run.length, known))) {
        if (!known) {
            vec_push(&analysis->faults, (confirmed_fault){.number = analysis->faults.count});
            map_put(&analysis->confirmed, fault_key(f), analysis->faults.count);
            analysis->firm_count += !analysis->request->doubts_outside || !rests_on_outside(s, f);
            known = &vec_last(&analysis->faults);
        }
        *known = (confirmed_fault){known->number, run.rank, run.length, 0};
        analysis->listener->confirmed(analysis->listener->context, analysis, s, f, &witness, known);
    }
    model_free(&witness);
    return known ? ANSWER_YES : result;
}
