/* A binary heap by price. Prices only rise, so a task is priced anew when it comes to the top. */
#include "search/fuzz/agenda.h"

enum { MOST_TASKS = 1 << 14, REACHED_WEIGHT = 16, DEGREE_WEIGHT = 8, MOST_TRIES = 1 << 12 };

/* The rounds of a loop are told apart only once the goal is reached in one. */
static uint64_t *tries_for(agenda *a, const task *t, bool is_reached)
{
    return map_slot(&a->tries, is_reached ? hash_mix(t->goal, t->round) : t->goal);
}

static uint64_t price_of(agenda *a, const task *t)
{
    if (t->kind != TASK_TRY)
        return t->cost * (t->kind == TASK_EXPLORE_CODE ? 1 : DEGREE_WEIGHT);
    bool is_reached = features_know(a->features, t->goal);
    uint64_t tries = 1 + MIN(*tries_for(a, t, is_reached), MOST_TRIES);
    return t->cost * tries * tries * (is_reached ? REACHED_WEIGHT : 1);
}

static void sink(agenda *a, task t)
{
    task *heap = a->heap.items;
    uint32_t at = 0;
    for (uint32_t child = 1; child < a->heap.count; at = child, child = 2 * at + 1) {
        child += child + 1 < a->heap.count && heap[child + 1].price < heap[child].price;
        if (heap[child].price >= t.price)
            break;
        heap[at] = heap[child];
    }
    heap[at] = t;
}

/* The last quarter of a heap holds only leaves, which are dearer than all above them. */
void agenda_add(agenda *a, task t)
{
    if (a->heap.count == MOST_TASKS)
        while (a->heap.count > MOST_TASKS - MOST_TASKS / 4)
            tape_free(&vec_pop(&a->heap).tape);
    t.price = price_of(a, &t);
    vec_push(&a->heap, t);
    task *heap = a->heap.items;
    uint32_t at = a->heap.count - 1;
    for (; at && heap[(at - 1) / 2].price > t.price; at = (at - 1) / 2)
        heap[at] = heap[(at - 1) / 2];
    heap[at] = t;
}

task agenda_take(agenda *a)
{
    task top = a->heap.items[0];
    for (uint64_t price; (price = price_of(a, &top)) != top.price; top = a->heap.items[0]) {
        top.price = price;
        sink(a, top);
    }
    task last = vec_pop(&a->heap);
    if (a->heap.count)
        sink(a, last);
    if (top.kind == TASK_TRY)
        ++*tries_for(a, &top, features_know(a->features, top.goal));
    return top;
}

bool agenda_is_urgent(const agenda *a)
{
    return a->heap.count && a->heap.items->price < DEGREE_WEIGHT * a->heap.items->cost;
}

void agenda_free(agenda *a)
{
    vec_each (t, &a->heap)
        tape_free(&t->tape);
    vec_free(&a->heap);
    map_free(&a->tries);
}
