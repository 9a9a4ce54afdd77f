/* Outside of loops, an execution only moves forward through a function's blocks, and leaves each
 * call for good. So two places that are in no loop, or are heads of outermost loops, come in the
 * order of the first frames in which they differ. */
#include "smg/pool/pool.h"

static const ir_block *outermost_loop(const ir_instruction *at)
{
    const ir_block *blocks = at->function->blocks;
    if (blocks[at->block].loop == IR_NONE)
        return NULL;
    for (uint32_t i = 0; i <= at->block; i++)
        if (blocks[i].is_loop_head && blocks[i].loop_end > at->block)
            return &blocks[i];
    return NULL;
}

const call_path *phase_of(const state *s)
{
    vec_each (f, &s->frames) {
        const ir_block *head =
            f->at->function->is_recursive ? f->at->function->blocks : outermost_loop(f->at);
        if (head)
            return world_path(s->world, f->caller, head->instructions);
    }
    return world_path(s->world, vec_last(&s->frames).caller, vec_last(&s->frames).at);
}

bool phase_is_later(const call_path *phase, const call_path *other)
{
    while (phase->depth > other->depth)
        phase = phase->caller;
    while (other->depth > phase->depth)
        other = other->caller;
    while (phase->caller != other->caller) {
        phase = phase->caller;
        other = other->caller;
    }
    const ir_instruction *a = phase->instruction, *b = other->instruction;
    return a->function == b->function && (a->block != b->block ? a->block > b->block : a > b);
}
