/* Copy propagation and removal of dead temporaries. A front end may copy each variable into a
 * temporary before use and each result out of one; this undoes it where no write intervenes. */
#include "ir/simplify.h"

/* Times count instructions from 1, through all blocks. */
typedef struct register_state {
    uint32_t written_at;
    bool is_copy;
    ir_operand source;
    uint32_t reads;
} register_state;

/* Turns "t = op; x = t" into "x = op; t = x", which leaves the second to be propagated. */
static void write_in_place(const ir_builder *builder, ir_instruction_list *block)
{
    for (uint32_t i = 0; i + 1 < block->count; i++) {
        ir_instruction *first = &block->items[i];
        ir_instruction *copy = first + 1;
        if (first->result_count != 1 || !ir_is_temporary(builder, first->results[0]) ||
            copy->opcode != IR_MOVE || copy->operands[0].kind != IR_REGISTER ||
            copy->operands[0].index != first->results[0].index)
            continue;
        if (first->opcode == IR_MOVE || first->opcode == IR_ALLOCATE)
            continue;
        ir_operand target = copy->results[0];
        copy->results[0] = first->results[0];
        copy->operands[0] = first->results[0] = target;
    }
}

static void propagate(const ir_builder *builder, ir_instruction_list *block, register_state *states,
                      uint32_t *time)
{
    uint32_t start = *time;
    vec_each (instruction, block) {
        ++*time;
        for (uint32_t i = 0; i < instruction->operand_count; i++) {
            ir_operand *operand = &instruction->operands[i];
            if (operand->kind != IR_REGISTER)
                continue;
            const register_state *copy = &states[operand->index];
            if (copy->is_copy && copy->written_at > start &&
                (copy->source.kind != IR_REGISTER ||
                 states[copy->source.index].written_at < copy->written_at))
                *operand = copy->source;
        }
        for (uint32_t i = 0; i < instruction->result_count; i++) {
            register_state *state = &states[instruction->results[i].index];
            state->written_at = *time;
            state->is_copy = instruction->opcode == IR_MOVE &&
                             ir_is_temporary(builder, instruction->results[0]) &&
                             instruction->operands[0].kind != IR_UNINITIALISED;
            if (state->is_copy)
                state->source = instruction->operands[0];
        }
    }
}

static void count_reads(const ir_instruction *instruction, register_state *states, int change)
{
    for (uint32_t i = 0; i < instruction->operand_count; i++)
        if (instruction->operands[i].kind == IR_REGISTER)
            states[instruction->operands[i].index].reads += (uint32_t)change;
}

/* A division may end the execution and a load may fail, so both stay. */
static bool has_no_effect(ir_opcode opcode)
{
    bool divides = opcode >= IR_UNSIGNED_DIVIDE && opcode <= IR_SIGNED_REMAINDER;
    return (opcode <= IR_ELEMENT && !divides) || opcode == IR_FORGET || opcode == IR_STACK_SAVE;
}

static void remove_dead(const ir_builder *builder, ir_instruction_list *block,
                        register_state *states)
{
    uint32_t first_kept = block->count;
    for (uint32_t i = block->count; i-- > 0;) {
        const ir_instruction *instruction = &block->items[i];
        if (has_no_effect(instruction->opcode) &&
            ir_is_temporary(builder, instruction->results[0]) &&
            !states[instruction->results[0].index].reads)
            count_reads(instruction, states, -1);
        else
            block->items[--first_kept] = *instruction;
    }
    if (first_kept)
        vec_remove(block, 0, first_kept);
}

/* A return ends all variables and stack objects anyway. */
static void remove_ends_before_return(ir_instruction_list *block)
{
    if (!block->count || vec_last(block).opcode != IR_RETURN)
        return;
    const ir_instruction *last = &vec_last(block);
    uint32_t first = block->count - 1;
    for (; first > 0; first--) {
        const ir_instruction *before = &block->items[first - 1];
        bool is_returned = false;
        for (uint32_t i = 0; i < last->operand_count && before->opcode == IR_FORGET; i++)
            is_returned |= last->operands[i].kind == IR_REGISTER &&
                           last->operands[i].index == before->results[0].index;
        if (is_returned || (before->opcode != IR_FORGET && before->opcode != IR_RELEASE))
            break;
    }
    block->items[first] = *last;
    block->count = first + 1;
}

void ir_forward_copies(ir_builder *builder)
{
    register_state *states = allocate_zeroed(builder->registers.count, sizeof *states);
    uint32_t time = 0;
    vec_each (block, &builder->blocks) {
        remove_ends_before_return(block);
        write_in_place(builder, block);
        propagate(builder, block, states, &time);
        vec_each (instruction, block)
            count_reads(instruction, states, 1);
    }
    for (uint32_t b = builder->blocks.count; b-- > 0;)
        remove_dead(builder, &builder->blocks.items[b], states);
    free(states);
}

void ir_simplify(ir_builder *builder)
{
    for (int round = 0; round < 2; round++) {
        ir_forward_copies(builder);
        ir_thread_jumps(builder);
    }
    ir_forward_copies(builder);
}
