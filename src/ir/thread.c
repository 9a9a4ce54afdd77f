/* Jump threading. Compilers route && and ||, and every exit from a scope, through a shared block
 * that branches on a flag which its predecessors have just set. Copying that block into each
 * predecessor restores the control flow of the source, so that paths do not meet only to part. */
#include "ir/simplify.h"

enum {
    LONGEST_DETOUR = 64, /* instructions that are copied to decide one branch */
    LONGEST_JUMP_CHAIN = 64,
    WORK_PER_INSTRUCTION = 32, /* keeps the pass, and the growth of the code, linear */
};

typedef struct known_value {
    uint32_t round; /* the entry is valid in this round only */
    bool is_constant;
    uint64_t value;
} known_value;

typedef struct threading {
    ir_builder *builder;
    known_value *known;
    uint32_t round;
    uint64_t work_left;
    VEC(const ir_instruction *) detour;
} threading;

static bool constant_of(const threading *pass, ir_operand operand, uint64_t *value)
{
    if (operand.kind != IR_REGISTER) {
        *value = operand.value;
        return operand.kind == IR_CONSTANT;
    }
    const known_value *known = &pass->known[operand.index];
    *value = known->value;
    return known->round == pass->round && known->is_constant;
}

static void evaluate(threading *pass, const ir_instruction *instruction)
{
    uint64_t a = 0;
    uint64_t b = 0;
    ir_opcode opcode = instruction->opcode;
    bool is_constant = false;
    if (opcode == IR_MOVE) {
        is_constant = constant_of(pass, instruction->operands[0], &a);
    } else if (opcode == IR_EQUAL || opcode == IR_NOT_EQUAL) {
        is_constant = constant_of(pass, instruction->operands[0], &a) &&
                      constant_of(pass, instruction->operands[1], &b);
        a = (a == b) == (opcode == IR_EQUAL);
    }
    for (uint32_t i = 0; i < instruction->result_count; i++) {
        ir_operand result = instruction->results[i];
        pass->known[result.index] =
            (known_value){pass->round, is_constant && ir_is_temporary(pass->builder, result), a};
    }
}

static void append_copy(ir_builder *builder, const ir_instruction *original)
{
    ir_instruction *copy =
        ir_emit(builder, original->opcode, original->results, original->result_count,
                original->operands, original->operand_count);
    ir_instruction filled = *original;
    filled.operands = copy->operands;
    filled.results = copy->results;
    *copy = filled;
}

/* Follows the current block's jump up to the first branch, and returns the target that the branch
 * must take, or IR_NONE. The instructions on the way are left in `detour`. */
static uint32_t decide_next_branch(threading *pass, uint32_t target)
{
    const ir_builder *builder = pass->builder;
    pass->detour.count = 0;
    for (uint32_t steps = 0; target != builder->block;) {
        const ir_instruction_list *block = &builder->blocks.items[target];
        steps += block->count;
        if (!block->count || steps > LONGEST_DETOUR || pass->work_left < block->count)
            break;
        pass->work_left -= block->count;
        const ir_instruction *last = &vec_last(block);
        for (const ir_instruction *at = block->items; at < last; at++) {
            evaluate(pass, at);
            vec_push(&pass->detour, at);
        }
        uint64_t bit;
        if (last->opcode == IR_BRANCH && constant_of(pass, last->operands[0], &bit))
            return last->targets[!bit];
        if (last->opcode != IR_JUMP)
            break;
        target = last->targets[0];
    }
    return IR_NONE;
}

/* If the jump leads to a lone branch on a bit that this block has computed, branches here. */
static void pull_in_branch(ir_builder *builder, ir_instruction_list *block)
{
    const ir_instruction_list *next = &builder->blocks.items[vec_last(block).targets[0]];
    if (next->count != 1 || next->items[0].opcode != IR_BRANCH ||
        !ir_is_temporary(builder, next->items[0].operands[0]))
        return;
    ir_instruction branch = next->items[0];
    for (uint32_t i = block->count - 1; i-- > 0;) {
        const ir_instruction *writer = &block->items[i];
        if (writer->result_count != 1 || writer->results[0].index != branch.operands[0].index)
            continue;
        /* The jump of such an edge describes the value that it carries. */
        if (vec_last(block).text) {
            branch.text = vec_last(block).text;
            branch.location = vec_last(block).location;
        }
        block->count--;
        append_copy(builder, &branch);
        return;
    }
}

static void thread_block(threading *pass, ir_instruction_list *block)
{
    bool sets_flag = false;
    uint64_t value;
    pass->round++;
    vec_each (instruction, block) {
        evaluate(pass, instruction);
        sets_flag |=
            instruction->result_count && constant_of(pass, instruction->results[0], &value);
    }
    ir_instruction jump = vec_last(block);
    if (jump.opcode == IR_BRANCH && constant_of(pass, jump.operands[0], &value)) {
        jump = (ir_instruction){
            .opcode = IR_JUMP, .targets = {jump.targets[!value]}, .location = jump.location};
        vec_last(block) = jump;
    }
    if (jump.opcode != IR_JUMP)
        return;
    /* The bound ends the walk around a loop whose branches are all decided. */
    for (int taken = 0; sets_flag && taken < LONGEST_JUMP_CHAIN; taken++) {
        uint32_t target = decide_next_branch(pass, jump.targets[0]);
        if (target == IR_NONE)
            break;
        block->count--;
        vec_each (instruction, &pass->detour)
            append_copy(pass->builder, *instruction);
        jump.targets[0] = target;
        jump.text = NULL;
        vec_push(block, jump);
    }
    pull_in_branch(pass->builder, block);
}

static void skip_lone_jumps(ir_builder *builder)
{
    for (uint32_t b = builder->blocks.count; b-- > 0;) {
        ir_instruction_list *block = &builder->blocks.items[b];
        for (uint32_t i = 0; block->count && i < ir_target_count(&vec_last(block)); i++) {
            uint32_t *target = &vec_last(block).targets[i];
            for (int hops = 0; hops < LONGEST_JUMP_CHAIN; hops++) {
                const ir_instruction_list *next = &builder->blocks.items[*target];
                if (next->count != 1 || next->items[0].opcode != IR_JUMP)
                    break;
                *target = next->items[0].targets[0];
            }
        }
    }
}

/* Counts the edges from reachable blocks, and one into the entry. The caller frees the result. */
static uint32_t *count_entries(const ir_builder *builder)
{
    uint32_t *entries = allocate_zeroed(builder->blocks.count, sizeof *entries);
    VEC(uint32_t) stack = {0};
    entries[0] = 1;
    vec_push(&stack, 0);
    while (stack.count) {
        uint32_t index = vec_pop(&stack);
        const ir_instruction_list *block = &builder->blocks.items[index];
        for (uint32_t i = 0; block->count && i < ir_target_count(&vec_last(block)); i++)
            if (!entries[vec_last(block).targets[i]]++)
                vec_push(&stack, vec_last(block).targets[i]);
    }
    vec_free(&stack);
    return entries;
}

static void join_chains(ir_builder *builder)
{
    uint32_t *entries = count_entries(builder);
    for (uint32_t b = 0; b < builder->blocks.count; b++) {
        ir_instruction_list *block = &builder->blocks.items[b];
        if (!entries[b])
            block->count = 0;
        while (block->count && vec_last(block).opcode == IR_JUMP) {
            uint32_t target = vec_last(block).targets[0];
            ir_instruction_list *next = &builder->blocks.items[target];
            if (entries[target] != 1 || !next->count)
                break;
            block->count--;
            vec_each (instruction, next)
                vec_push(block, *instruction);
            next->count = 0;
        }
    }
    free(entries);
}

void ir_thread_jumps(ir_builder *builder)
{
    threading pass = {
        builder, allocate_zeroed(builder->registers.count, sizeof *pass.known), 0, 0, {0}};
    vec_each (block, &builder->blocks)
        pass.work_left += (uint64_t)block->count * WORK_PER_INSTRUCTION;
    skip_lone_jumps(builder);
    for (builder->block = 0; builder->block < builder->blocks.count; builder->block++)
        if (builder->blocks.items[builder->block].count)
            thread_block(&pass, &builder->blocks.items[builder->block]);
    builder->block = 0;
    skip_lone_jumps(builder);
    join_chains(builder);
    vec_free(&pass.detour);
    free(pass.known);
}
