/* Cuts: all waiting states at a moment when no loop or summary is under way. Everything that the
 * search does later follows from them, so a refined search can go on from there. */
#include "search/abstract.h"

/* A cut is taken only if the work since the last one is worth more than its copies. */
enum { WORK_PER_CUT_STATE = 50, CUT_LIMIT = 64 };

bool is_cut_point(const abstract_search *x, const state *s)
{
    if (x->current->entry)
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

static void add_copy(cut *c, item it)
{
    it.state = state_clone(it.state);
    vec_push(c, it);
}

void cuts_take(abstract_search *x)
{
    uint64_t work = x->analysis->world.work;
    if (x->cuts.count == CUT_LIMIT ||
        work - x->work_at_cut < (uint64_t)WORK_PER_CUT_STATE * x->agenda.heap.count)
        return;
    vec_each (it, &x->agenda.heap)
        if (it->summary_id || it->kind == ITEM_ROUND)
            return;
    cut c = {0};
    vec_each (it, &x->agenda.heap)
        add_copy(&c, *it);
    vec_push(&x->cuts, c);
    x->work_at_cut = work;
}

static bool has_folded(const cut *c, const ir_instruction *const *sites, uint32_t site_count)
{
    vec_each (it, c)
        vec_each (o, &it->state->objects)
            for (uint32_t i = 0; *o && ((*o)->linkage || (*o)->owner) && i < site_count; i++)
                if (allocation_site(*o) == sites[i])
                    return true;
    return false;
}

bool cuts_resume(abstract_search *x, const abstract_search *earlier,
                 const ir_instruction *const *sites, uint32_t site_count)
{
    uint32_t count = 0;
    while (count < earlier->cuts.count &&
           !has_folded(&earlier->cuts.items[count], sites, site_count))
        count++;
    if (!count)
        return false;
    agenda_free(&x->agenda);
    vec_resize(&x->cuts, count - 1);
    for (uint32_t i = 0; i + 1 < count; i++)
        vec_each (it, &earlier->cuts.items[i])
            add_copy(&x->cuts.items[i], *it);
    vec_each (it, &earlier->cuts.items[count - 1])
        abstract_push(x, it->kind, x->summaries.items[0], state_clone(it->state));
    return true;
}

void cuts_free(abstract_search *x)
{
    vec_each (c, &x->cuts) {
        vec_each (it, c)
            state_free(it->state);
        vec_free(c);
    }
    vec_free(&x->cuts);
}
