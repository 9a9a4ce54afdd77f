/* Joins the states that wait at a block where paths meet. Only those with one fingerprint are tried
 * against each other, unless there are so many that shapes must be given up too. */
#include "search/abstract.h"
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
static uint32_t join_group(abstract_search *x, const precision *p, const waiter *group,
                           uint32_t count)
{
    table t = {0};
    uint32_t survivors = 0;
    for (uint32_t i = 0; i < count; i++) {
        state *s = group[i].state;
        bool is_tried = count > 1 && !state_is_over(s) && !analysis_is_cut_off(x->analysis);
        if (is_tried && table_add(&t, x->analysis, p, s) != TABLE_FAILED) {
            state_free(s);
            continue;
        }
        s->abandoned = is_tried ? NULL : s->abandoned;
        survivors++;
        abstract_run_state(x, s);
    }
    vec_each (entry, &t.entries)
        if (entry->state)
            abstract_run_stored(x, entry->state);
    survivors += t.live_count;
    table_free(&t);
    return survivors;
}

static uint32_t join_waiters(abstract_search *x, waiter_list *waiters, bool gives_up_shapes)
{
    analysis *a = x->analysis;
    for (uint32_t i = 0; i < waiters->count; i++) {
        state *s = waiters->items[i].state;
        tidy_state(a, &x->precision, s);
        while (a->world.forks.count)
            vec_push(waiters, (waiter){.state = vec_pop(&a->world.forks)});
        waiters->items[i].order = i;
        waiters->items[i].fingerprint =
            gives_up_shapes || state_is_over(s) ? 0 : state_fingerprint(s);
    }
    qsort(waiters->items, waiters->count, sizeof *waiters->items, compare_waiters);
    uint32_t survivors = 0;
    for (uint32_t first = 0, end = 0; first < waiters->count; first = end) {
        while (end < waiters->count &&
               waiters->items[end].fingerprint == waiters->items[first].fingerprint)
            end++;
        survivors += join_group(x, &x->precision, waiters->items + first, end - first);
    }
    return survivors;
}

void merge_waiting(abstract_search *x, item first)
{
    waiter_list waiters = {0};
    vec_push(&waiters, (waiter){.state = first.state});
    while (x->agenda.heap.count && !item_order(x->agenda.heap.items, &first))
        vec_push(&waiters, (waiter){.state = agenda_pop(&x->agenda).state});
    uint32_t count = waiters.count;
    /* After joins that gained little, the next ones wait until the states have multiplied. */
    x->fruitless_merge = MIN(x->fruitless_merge, count);
    if (count > 1 && holds_many_lists(&x->precision, first.state)) {
        join_waiters(x, &waiters, true);
    } else if (count >= x->precision.merge_patience &&
               count >= x->fruitless_merge + x->fruitless_merge / 2) {
        bool gives_up_shapes =
            count >= 16 * x->precision.merge_patience && count >= 4 * x->fruitless_shape_merge;
        x->fruitless_merge = join_waiters(x, &waiters, gives_up_shapes);
        if (gives_up_shapes)
            x->fruitless_shape_merge = 2 * x->fruitless_merge > count ? count : 0;
    } else {
        vec_each (waiting, &waiters)
            abstract_run_state(x, waiting->state);
    }
    vec_free(&waiters);
}
