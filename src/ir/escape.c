/* Finds the functions whose address is taken and the globals that may be written. A global counts
 * as written as soon as its address is used for anything but reading or comparing. Addresses of its
 * parts are followed through the temporaries of one block. */
#include "ir/analysis.h"
#include "ir/build.h"

static void escape(ir_program *program, ir_operand operand)
{
    if (operand.kind == IR_GLOBAL) {
        ir_global *global = program->globals.items[operand.index];
        global->may_be_written = !global->is_constant;
    }
}

static bool only_reads(const ir_instruction *instruction, uint32_t operand)
{
    if (instruction->opcode != IR_PRIMITIVE)
        return instruction->opcode == IR_LOAD || ir_is_comparison(instruction->opcode);
    switch (instruction->primitive) {
    case IR_PRIMITIVE_COPY:
    case IR_PRIMITIVE_MOVE:
        return operand == 1;
    case IR_PRIMITIVE_CHECK_READ:
    case IR_PRIMITIVE_SKIP_NONZERO:
        return operand == 0;
    default:
        return false;
    }
}

/* held[r] is the global that temporary r points into, or an absent operand. */
static void scan_instruction(ir_program *program, const ir_instruction *instruction,
                             ir_operand *held)
{
    bool is_step = (instruction->opcode == IR_FIELD || instruction->opcode == IR_ELEMENT) &&
                   !instruction->function->registers[instruction->results[0].index].name;
    ir_operand derived = {0};
    for (uint32_t i = 0; i < instruction->operand_count; i++) {
        ir_operand operand = instruction->operands[i];
        if (operand.kind == IR_REGISTER)
            operand = held[operand.index];
        if (operand.kind == IR_GLOBAL && is_step && i == 0)
            derived = operand;
        else if (!only_reads(instruction, i))
            escape(program, operand);
    }
    for (uint32_t i = 0; i < instruction->result_count; i++)
        held[instruction->results[i].index] = derived;
}

static void scan_block(ir_program *program, const ir_function *function, const ir_block *block,
                       ir_operand *held)
{
    const ir_instruction *last = ir_terminator(block);
    for (const ir_instruction *at = block->instructions; at <= last; at++)
        scan_instruction(program, at, held);
    for (const ir_instruction *at = block->instructions; at <= last; at++) {
        if (at->opcode != IR_FIELD && at->opcode != IR_ELEMENT)
            continue;
        uint32_t reg = at->results[0].index;
        for (uint32_t i = 0; i < ir_target_count(last); i++)
            if (ir_is_live(&function->blocks[last->targets[i]], reg))
                escape(program, held[reg]);
        held[reg] = (ir_operand){0};
    }
}

static void take_address(ir_program *program, ir_operand operand)
{
    if (operand.kind == IR_FUNCTION)
        program->functions.items[operand.index]->is_address_taken = true;
}

void ir_find_taken_addresses(ir_program *program)
{
    vec_each (function, &program->functions)
        (*function)->is_address_taken = false;
    vec_each (global, &program->globals)
        for (uint32_t i = 0; i < (*global)->initialiser_count; i++)
            take_address(program, (*global)->initialisers[i].value);
    vec_each (function, &program->functions)
        ir_each_instruction (at, *function)
            for (uint32_t i = at->opcode == IR_CALL; i < at->operand_count; i++)
                take_address(program, at->operands[i]);
}

void ir_find_escapes(ir_program *program, arena *scratch)
{
    ir_find_taken_addresses(program);
    vec_each (global, &program->globals)
        for (uint32_t i = 0; i < (*global)->initialiser_count; i++)
            escape(program, (*global)->initialisers[i].value);
    vec_each (item, &program->functions) {
        const ir_function *function = *item;
        ir_operand *held = arena_array(scratch, ir_operand, function->register_count);
        for (uint32_t b = 0; b < function->block_count; b++)
            scan_block(program, function, &function->blocks[b], held);
    }
}
