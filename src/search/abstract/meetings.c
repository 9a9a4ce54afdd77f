/* Joins the states that wait at a block where paths meet, such as the end of an if. A few states
 * go on apart, which loses nothing; many are joined, or each further if would double them. Only
 * those with one fingerprint are tried against each other, unless there are so many that shapes
 * must be given up too. */
#include "search/abstract/abstract.h"
#include "smg/join/fingerprint.h"

typedef struct waiter {
    state *state;
    uint64_t fingerprint;
    uint32_t order;
} waiter;

typedef VEC(waiter) waiter_list;

static int compare_waiters(const void *first, const void *second)
{
    const waiter *a = first;
    const waiter *b = second;
    if (a->fingerprint != b->fingerprint)
        return a->fingerprint < b->fingerprint ? -1 : 1;
    return a->order < b->order ? -1 : 1;
}

/* Returns how many states go on. */
static uint32_t join_group(abstract_search *search, const precision *precision, const waiter *group,
                           uint32_t count)
{
    table states = {0};
    uint32_t survivors = 0;
    for (uint32_t i = 0; i < count; i++) {
        state *s = group[i].state;
        bool is_tried = count > 1 && !state_is_over(s) && !analysis_is_cut_off(search->analysis);
        if (is_tried && table_add(&states, search->analysis, precision, s, false) != TABLE_FAILED) {
            state_free(s);
            continue;
        }
        s->abandoned = is_tried ? NULL : s->abandoned;
        survivors++;
        abstract_run_state(search, s);
    }
    vec_each (entry, &states.entries)
        if (entry->state)
            abstract_run_stored(search, entry->state);
    survivors += states.live_count;
    table_free(&states);
    return survivors;
}

/* The outcome, if the block starts by testing a variable against a constant. After
 * `while (--n) if (done) break;`, a test for `n == 0` asks how the loop ended, which a join of both
 * ends cannot tell. */
static answer foresee_test(const state *s)
{
    const frame *top = &vec_last(&s->frames);
    const ir_operand *sides = top->at->operands;
    if ((top->at->opcode != IR_EQUAL && top->at->opcode != IR_NOT_EQUAL) ||
        sides[0].kind != IR_REGISTER || sides[1].kind != IR_CONSTANT)
        return ANSWER_MAYBE;
    term value = s->values.items[top->first_value + sides[0].index];
    return value ? facts_decide(s->facts, term_equals_constant(s->terms, value, sides[1].value))
                 : ANSWER_MAYBE;
}

static uint64_t group_of(abstract_search *search, const state *s)
{
    bool looks_ahead = follows_cursors(&search->precision);
    return state_fingerprint(s) + (looks_ahead ? foresee_test(s) : 0);
}

static uint32_t join_waiters(abstract_search *search, waiter_list *waiters, bool gives_up_shapes)
{
    analysis *analysis = search->analysis;
    for (uint32_t i = 0; i < waiters->count; i++) {
        state *s = waiters->items[i].state;
        tidy_for_join(analysis, &search->precision, s);
        while (analysis->world.forks.count)
            vec_push(waiters, (waiter){.state = vec_pop(&analysis->world.forks)});
        waiters->items[i].order = i;
        waiters->items[i].fingerprint =
            gives_up_shapes || state_is_over(s) ? 0 : group_of(search, s);
    }
    qsort(waiters->items, waiters->count, sizeof *waiters->items, compare_waiters);
    uint32_t survivors = 0;
    for (uint32_t first = 0, end = 0; first < waiters->count; first = end) {
        while (end < waiters->count &&
               waiters->items[end].fingerprint == waiters->items[first].fingerprint)
            end++;
        survivors += join_group(search, &search->precision, waiters->items + first, end - first);
    }
    return survivors;
}

/* A model's branches are cases that its caller is about to rely on. */
static uint32_t patience_at(const precision *precision, const state *s)
{
    bool is_careful = follows_cursors(precision) && vec_last(&s->frames).at->function->is_model;
    return precision->merge_patience * (is_careful ? 16 : 1);
}

void merge_waiting(abstract_search *search, item first)
{
    waiter_list waiters = {0};
    vec_push(&waiters, (waiter){.state = first.state});
    while (search->worklist.heap.count && !item_order(search->worklist.heap.items, &first))
        vec_push(&waiters, (waiter){.state = worklist_pop(&search->worklist).state});
    uint32_t count = waiters.count;
    /* After joins that gained little, the next ones wait until the states have multiplied. */
    search->fruitless_merge = MIN(search->fruitless_merge, count);
    if (count > 1 && holds_many_lists(&search->precision, first.state)) {
        join_waiters(search, &waiters, true);
    } else if (count >= patience_at(&search->precision, first.state) &&
               count >= search->fruitless_merge + search->fruitless_merge / 2) {
        bool gives_up_shapes = count >= 16 * patience_at(&search->precision, first.state) &&
                               count >= 4 * search->fruitless_shape_merge;
        search->fruitless_merge = join_waiters(search, &waiters, gives_up_shapes);
        if (gives_up_shapes)
            search->fruitless_shape_merge = 2 * search->fruitless_merge > count ? count : 0;
    } else {
        vec_each (waiting, &waiters)
            abstract_run_state(search, waiting->state);
    }
    vec_free(&waiters);
}
