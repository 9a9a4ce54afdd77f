/* Names the likely cause of a fault, so that a report can show findings together which one change
 * would mend. The name is a hash of places in the source, and so is the same from each entry. A
 * line counts by where it starts in its function's code, so the name also outlasts an edit that
 * moves it.
 *
 *     a null pointer after a failed allocation     that allocation
 *     a use or a free of a freed block             the block, and the call that freed it
 *     an access out of bounds, within a loop       the block and the loop
 *     anything else                                its own line
 *
 * So several blocks that are lost on one line have one cause too. */
#include "explain/describe.h"

#include "ir/build.h"

#include <inttypes.h>

/* A function of so few blocks is taken to do no more than pass an allocation or a free on. */
enum { WRAPPER_BLOCKS = 5 };

static uint64_t mix_line(uint64_t cause, const ir_instruction *at)
{
    if (!at)
        return cause;
    const ir_instruction *first = at;
    ir_each_instruction (other, at->function)
        if (at->location.line && other->location.line == at->location.line && other->id < first->id)
            first = other;
    cause = hash_mix(cause, hash_string(at->location.file ? at->location.file : ""));
    cause = hash_mix(cause, hash_string(at->function->name));
    return hash_mix(cause, first->id - at->function->blocks->instructions->id);
}

static bool is_running(const fault *f, const ir_function *function)
{
    bool is_found = f->instruction->function == function;
    for (const call_path *path = f->caller; path; path = path->caller)
        is_found |= path->instruction->function == function;
    return is_found;
}

/* The program's own call that asked for what the instruction does, or NULL. */
static const ir_instruction *requester(const fault *f, const ir_instruction *at,
                                       const call_path *caller)
{
    const ir_instruction *own = NULL;
    for (;; at = caller->instruction, caller = caller->caller) {
        own = at->function->is_model ? own : at;
        bool passes_on = at->function->is_model || (at->function->block_count <= WRAPPER_BLOCKS &&
                                                    !is_running(f, at->function));
        if (!passes_on || !caller)
            return own;
    }
}

static uint64_t mix_requester(uint64_t cause, const fault *f, const call_path *path)
{
    return path ? mix_line(cause, requester(f, path->instruction, path->caller)) : cause;
}

static uint64_t mix_block(uint64_t cause, const fault *f)
{
    cause = hash_mix(cause, f->object.name ? hash_string(f->object.name) : 0);
    return mix_requester(cause, f, f->object.allocated);
}

static const event *last_failed_allocation(const state *s, const fault *f, model *witness)
{
    event_list events = path_events(s, witness);
    const event *failed = NULL;
    vec_each (e, &events)
        if ((*e)->kind == EVENT_ALLOCATION_OUTCOME && (*e)->number && (*e)->count <= f->event_count)
            failed = *e;
    vec_free(&events);
    return failed;
}

/* An instruction with a line, at the head of the innermost loop around this one, or NULL. */
static const ir_instruction *loop_around(const ir_instruction *at)
{
    uint32_t head = at ? at->function->blocks[at->block].loop : IR_NONE;
    if (head == IR_NONE)
        return NULL;
    const ir_block *block = &at->function->blocks[head];
    const ir_instruction *first = block->instructions;
    while (first + 1 < block->instructions + block->instruction_count && !first->location.line)
        first++;
    return first;
}

static uint64_t cause_of(const state *s, const fault *f, model *witness)
{
    uint64_t kind = f->kind + 1;
    const event *failed =
        f->kind == FINDING_NULL_DEREF && witness ? last_failed_allocation(s, f, witness) : NULL;
    const ir_instruction *allocation =
        failed ? requester(f, failed->instruction, failed->caller) : NULL;
    if (allocation)
        return mix_line(hash_mix(kind, RANK_FAILED_ALLOCATION), allocation);
    bool is_stale = f->kind == FINDING_USE_AFTER_FREE || f->kind == FINDING_DOUBLE_FREE;
    if (is_stale && f->object.freed &&
        own_instruction(f->object.freed->instruction, f->object.freed->caller))
        return mix_requester(mix_block(FINDING_USE_AFTER_FREE + 1, f), f, f->object.freed);
    const ir_instruction *loop = loop_around(own_instruction(f->instruction, f->caller));
    if (f->kind == FINDING_OUT_OF_BOUNDS && f->has_object && loop)
        return mix_line(mix_block(kind, f), loop);
    return fault_instruction(f) ? mix_line(kind, fault_instruction(f)) : fault_key(f);
}

const char *name_group(arena *arena, const state *s, const fault *f, model *witness)
{
    return arena_format(arena, "%016" PRIx64, cause_of(s, f, witness));
}
