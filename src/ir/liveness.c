/* Backward data flow over bit sets of registers. Temporaries are packed by now, so the sets are
 * small, and the blocks are in order, so a pass for each level of loops reaches the fixed point. */
#include "ir/analysis.h"
#include "ir/build.h"

typedef VEC(uint32_t) register_list;

static bool contains(const uint64_t *set, uint32_t reg)
{
    return set[reg / 64] >> (reg % 64) & 1;
}

static void gather_successors(const ir_function *function, const ir_block *block, uint64_t *live,
                              size_t words)
{
    const ir_instruction *last = ir_terminator(block);
    memset(live, 0, words * sizeof *live);
    for (uint32_t i = 0; i < ir_target_count(last); i++)
        for (size_t word = 0; word < words; word++)
            live[word] |= function->blocks[last->targets[i]].live[word];
}

static void step_back(const ir_instruction *instruction, uint64_t *live)
{
    for (uint32_t i = 0; i < instruction->result_count; i++) {
        uint32_t reg = instruction->results[i].index;
        live[reg / 64] &= ~((uint64_t)1 << (reg % 64));
    }
    for (uint32_t i = 0; i < instruction->operand_count; i++) {
        uint32_t reg = instruction->operands[i].index;
        if (instruction->operands[i].kind == IR_REGISTER)
            live[reg / 64] |= (uint64_t)1 << (reg % 64);
    }
}

/* Marks each one as live, so that it is listed once; step_back undoes or confirms the mark. */
static void list_dying(const ir_function *function, const ir_operand *operands, uint32_t count,
                       uint64_t *live, register_list *dying)
{
    for (uint32_t i = 0; i < count; i++) {
        uint32_t reg = operands[i].index;
        if (operands[i].kind != IR_REGISTER || function->registers[reg].name || contains(live, reg))
            continue;
        live[reg / 64] |= (uint64_t)1 << (reg % 64);
        vec_push(dying, reg);
    }
}

static void find_dying(ir_program *program, ir_function *function, uint64_t *live, size_t words)
{
    register_list dying = {0};
    for (uint32_t b = 0; b < function->block_count; b++) {
        ir_block *block = &function->blocks[b];
        gather_successors(function, block, live, words);
        for (uint32_t i = block->instruction_count; i-- > 0;) {
            ir_instruction *instruction = &block->instructions[i];
            dying.count = 0;
            list_dying(function, instruction->operands, instruction->operand_count, live, &dying);
            list_dying(function, instruction->results, instruction->result_count, live, &dying);
            instruction->dying = dying.count ? vec_to_arena(&dying, &program->arena) : NULL;
            instruction->dying_count = dying.count;
            step_back(instruction, live);
        }
    }
    vec_free(&dying);
}

void ir_find_liveness(ir_program *program, ir_function *function, arena *scratch)
{
    size_t words = function->register_count / 64 + 1;
    uint64_t *sets = arena_array(&program->arena, uint64_t, words * function->block_count);
    uint64_t *live = arena_array(scratch, uint64_t, words);
    for (uint32_t b = 0; b < function->block_count; b++)
        function->blocks[b].live = sets + b * words;
    for (bool again = true; again;) {
        again = false;
        for (uint32_t b = function->block_count; b-- > 0;) {
            const ir_block *block = &function->blocks[b];
            gather_successors(function, block, live, words);
            for (uint32_t i = block->instruction_count; i-- > 0;)
                step_back(&block->instructions[i], live);
            /* Only a loop head has a predecessor that this pass has already visited. */
            again |= block->is_loop_head && memcmp(live, block->live, words * sizeof *live) != 0;
            memcpy(sets + b * words, live, words * sizeof *live);
        }
    }
    find_dying(program, function, live, words);
}
