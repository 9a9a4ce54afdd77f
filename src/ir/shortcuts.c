/* Blocks are in a weak topological order, so a loop, or a branch with what lies before the meeting
 * of its arms, is a range of them. */
#include "ir/shortcuts.h"

#include "ir/build.h"

/* Nested statements are looked at once for each around them, which this bounds. */
enum { MOST_BLOCKS = 256 };

typedef struct finder {
    const ir_function *function;
    ir_parts *parts;
    bool (*is_skippable)(void *context, const ir_instruction *at);
    void *context;
} finder;

/* Whether the instruction stays in the range, or leaves it for the one target. */
static bool has_one_way_out(ir_shortcut *way, const ir_instruction *last)
{
    for (uint32_t i = 0; i < ir_target_count(last); i++) {
        uint32_t target = last->targets[i];
        if (target >= way->first && target < way->end)
            continue;
        if (way->target != IR_NONE && way->target != target)
            return false;
        way->target = target;
    }
    return last->opcode != IR_RETURN;
}

static bool may_skip(const finder *f, ir_shortcut *way, const ir_instruction *at)
{
    uint8_t part = f->parts->of[at->id];
    if (part) {
        way->part = way->part ? way->part : part;
        return way->part == part;
    }
    for (uint32_t i = 0; i < at->result_count; i++)
        if (ir_is_live(&f->function->blocks[way->target], at->results[i].index))
            return false;
    return f->is_skippable(f->context, at);
}

/* Code that belongs to no part gets none, since some part has to run it. */
static ir_shortcut find(const finder *f, ir_shortcut way)
{
    const ir_block *blocks = f->function->blocks;
    bool is_possible = way.first < way.end && way.end - way.first <= MOST_BLOCKS;
    for (uint32_t b = way.first; is_possible && b < way.end; b++)
        is_possible = has_one_way_out(&way, ir_terminator(&blocks[b]));
    is_possible = is_possible && way.target != IR_NONE && way.target >= way.end;
    for (uint32_t b = way.first; is_possible && b < way.end; b++)
        for (uint32_t i = 0; is_possible && i < blocks[b].instruction_count; i++)
            is_possible = may_skip(f, &way, &blocks[b].instructions[i]);
    return is_possible ? way : (ir_shortcut){0};
}

void ir_find_shortcuts(const ir_function *function, ir_parts *parts,
                       bool (*is_skippable)(void *context, const ir_instruction *at), void *context)
{
    finder f = {function, parts, is_skippable, context};
    for (uint32_t b = 0; b < function->block_count; b++) {
        const ir_block *block = &function->blocks[b];
        ir_shortcut *way = &parts->shortcuts[block->instructions->id];
        if (block->is_loop_head)
            *way = find(&f, (ir_shortcut){b, block->loop_end, IR_NONE, 0});
        else if (ir_terminator(block)->opcode == IR_BRANCH && block->meeting != IR_NONE)
            *way = find(&f, (ir_shortcut){b, block->meeting, block->meeting, 0});
    }
}
