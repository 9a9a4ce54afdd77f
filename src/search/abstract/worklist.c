/* A binary heap. Items are compared by their call stacks, from the outermost frame inward. */
#include "search/abstract/worklist.h"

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

void worklist_push(worklist *list, item it)
{
    it.sequence = list->sequence++;
    vec_push(&list->heap, it);
    uint32_t at = list->heap.count - 1;
    for (; at && precedes(&it, &list->heap.items[(at - 1) / 2]); at = (at - 1) / 2)
        list->heap.items[at] = list->heap.items[(at - 1) / 2];
    list->heap.items[at] = it;
}

item worklist_pop(worklist *list)
{
    item first = list->heap.items[0];
    item last = vec_pop(&list->heap);
    uint32_t at = 0;
    for (uint32_t child = 1; child < list->heap.count; child = 2 * at + 1) {
        child += child + 1 < list->heap.count &&
                 precedes(&list->heap.items[child + 1], &list->heap.items[child]);
        if (!precedes(&list->heap.items[child], &last))
            break;
        list->heap.items[at] = list->heap.items[child];
        at = child;
    }
    list->heap.items[at] = last;
    return first;
}

void worklist_free(worklist *list)
{
    vec_each (it, &list->heap)
        state_free(it->state);
    vec_free(&list->heap);
}
