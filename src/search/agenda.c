#include "search/agenda.h"

static uint64_t position(const item *it, uint32_t depth)
{
    const ir_instruction *at = it->state->frames.items[depth].at;
    const ir_block *block = &at->function->blocks[at->block];
    if (it->kind == ITEM_EXIT)
        return UINT64_MAX;
    /* Inner loops that end at the same block have later heads, and go first. */
    if (it->kind == ITEM_ROUND && depth + 1 == it->state->frames.count)
        return ((uint64_t)block->loop_end << 32) - 1 - at->block;
    return (uint64_t)at->block << 32 | (uint32_t)(at - block->instructions);
}

int item_order(const item *a, const item *b)
{
    if (a->summary_id != b->summary_id)
        return a->summary_id > b->summary_id ? -1 : 1;
    uint32_t depths[] = {a->state->frames.count, b->state->frames.count};
    for (uint32_t depth = 0; depth < MIN(depths[0], depths[1]); depth++) {
        uint64_t x = position(a, depth);
        uint64_t y = position(b, depth);
        if (x != y)
            return x < y ? -1 : 1;
        uint32_t next = depth + 1;
        if (next < MIN(depths[0], depths[1])) {
            uint32_t f = a->state->frames.items[next].at->function->index;
            uint32_t g = b->state->frames.items[next].at->function->index;
            if (f != g)
                return f < g ? -1 : 1;
        }
    }
    if (depths[0] != depths[1])
        return depths[0] < depths[1] ? -1 : 1;
    return (int)a->kind - (int)b->kind;
}

static bool precedes(const item *a, const item *b)
{
    int order = item_order(a, b);
    return order ? order < 0 : a->sequence < b->sequence;
}

void agenda_push(agenda *g, item it)
{
    it.sequence = g->sequence++;
    vec_push(&g->heap, it);
    uint32_t at = g->heap.count - 1;
    for (; at && precedes(&it, &g->heap.items[(at - 1) / 2]); at = (at - 1) / 2)
        g->heap.items[at] = g->heap.items[(at - 1) / 2];
    g->heap.items[at] = it;
}

item agenda_pop(agenda *g)
{
    item first = g->heap.items[0];
    item last = vec_pop(&g->heap);
    uint32_t at = 0;
    for (uint32_t child = 1; child < g->heap.count; child = 2 * at + 1) {
        child +=
            child + 1 < g->heap.count && precedes(&g->heap.items[child + 1], &g->heap.items[child]);
        if (!precedes(&g->heap.items[child], &last))
            break;
        g->heap.items[at] = g->heap.items[child];
        at = child;
    }
    g->heap.items[at] = last;
    return first;
}

void agenda_free(agenda *g)
{
    vec_each (it, &g->heap)
        state_free(it->state);
    vec_free(&g->heap);
}
