/* A checkpoint is a copy of all waiting states, at a moment when no loop or summary is under
 * way. Everything that the search does later follows from them. So if only the last of ten loops
 * needs a finer precision, the refined search goes on from the checkpoint before that loop, and
 * need not prove the other nine again. */
#include "search/abstract/abstract.h"

/* A checkpoint is taken only if the work since the last one is worth more than its copies. */
enum { WORK_PER_COPIED_STATE = 50, CHECKPOINT_LIMIT = 64 };

bool allows_checkpoint(const abstract_search *search, const state *s)
{
    if (search->current->entry)
        return false;
    for (uint32_t depth = 0; depth < s->frames.count; depth++) {
        const ir_instruction *at = s->frames.items[depth].at;
        const ir_block *blocks = at->function->blocks;
        bool is_top = depth + 1 == s->frames.count;
        if (!is_top && blocks[at->block].loop != IR_NONE)
            return false;
        for (uint32_t head = 0; is_top && head < at->block;)
            if (blocks[head].is_loop_head && blocks[head].loop_end > at->block)
                return false;
            else
                head = blocks[head].is_loop_head ? blocks[head].loop_end : head + 1;
    }
    return true;
}

static void add_copy(checkpoint *saved, item it)
{
    it.state = state_clone(it.state);
    vec_push(saved, it);
}

void checkpoints_take(abstract_search *search)
{
    uint64_t work = search->analysis->world.work;
    if (search->checkpoints.count == CHECKPOINT_LIMIT ||
        work - search->work_at_checkpoint <
            (uint64_t)WORK_PER_COPIED_STATE * search->worklist.heap.count)
        return;
    vec_each (it, &search->worklist.heap)
        if (it->summary_id || it->kind == ITEM_ROUND)
            return;
    checkpoint saved = {0};
    vec_each (it, &search->worklist.heap)
        add_copy(&saved, *it);
    vec_push(&search->checkpoints, saved);
    search->work_at_checkpoint = work;
}

static bool has_folded(const checkpoint *saved, const ir_instruction *const *sites,
                       uint32_t site_count)
{
    vec_each (it, saved)
        each_object (o, it->state)
            for (uint32_t i = 0; (o->linkage || o->owner) && i < site_count; i++)
                if (allocation_site(o) == sites[i])
                    return true;
    return false;
}

bool checkpoints_resume(abstract_search *search, const abstract_search *earlier,
                        const ir_instruction *const *sites, uint32_t site_count)
{
    uint32_t count = 0;
    while (count < earlier->checkpoints.count &&
           !has_folded(&earlier->checkpoints.items[count], sites, site_count))
        count++;
    if (!count)
        return false;
    worklist_free(&search->worklist);
    search->has_lost_pointers = earlier->has_lost_pointers;
    vec_resize(&search->checkpoints, count - 1);
    for (uint32_t i = 0; i + 1 < count; i++)
        vec_each (it, &earlier->checkpoints.items[i])
            add_copy(&search->checkpoints.items[i], *it);
    vec_each (it, &earlier->checkpoints.items[count - 1])
        abstract_push(search, it->kind, search->summaries.items[0], state_clone(it->state));
    return true;
}

void checkpoints_free(abstract_search *search)
{
    vec_each (saved, &search->checkpoints) {
        vec_each (it, saved)
            state_free(it->state);
        vec_free(saved);
    }
    vec_free(&search->checkpoints);
}
