/* Runs the analyses over what a front end has built, and looks functions up. */
#include "ir/analysis.h"
#include "ir/build.h"

typedef VEC(int64_t) constant_list;

static int compare_constants(const void *first, const void *second)
{
    int64_t a = *(const int64_t *)first;
    int64_t b = *(const int64_t *)second;
    return (a > b) - (a < b);
}

/* Takes over the list. */
static void set_compared_constants(ir_program *program, ir_function *function,
                                   constant_list constants)
{
    if (!constants.count)
        return;
    qsort(constants.items, constants.count, sizeof *constants.items, compare_constants);
    uint32_t distinct = 1;
    for (uint32_t i = 1; i < constants.count; i++)
        if (constants.items[i] != constants.items[distinct - 1])
            constants.items[distinct++] = constants.items[i];
    constants.count = distinct;
    function->compared_constants = vec_to_arena(&constants, &program->arena);
    function->compared_constant_count = distinct;
    vec_free(&constants);
}

static void collect_compared_constants(ir_program *program, ir_function *function)
{
    constant_list constants = {0};
    for (uint32_t b = 0; b < function->block_count; b++)
        for (uint32_t i = 0; i < function->blocks[b].instruction_count; i++) {
            const ir_instruction *instruction = &function->blocks[b].instructions[i];
            /* A walk up to a table's last entry is bounded by no other constant. */
            if (instruction->opcode == IR_ELEMENT && instruction->count > 1 &&
                instruction->operands[0].kind == IR_GLOBAL)
                vec_push(&constants, (int64_t)instruction->count);
            for (uint32_t side = 0; side < 2 && ir_is_comparison(instruction->opcode); side++) {
                ir_operand operand = instruction->operands[side];
                if (operand.kind == IR_CONSTANT)
                    vec_push(&constants, ir_signed(operand.value, operand.width));
            }
        }
    set_compared_constants(program, function, constants);
}

void ir_share_compared_constants(ir_program *program, const ir_function *from)
{
    vec_each (item, &program->functions) {
        ir_function *function = *item;
        constant_list constants = {0};
        if (!function->reaches_loop || !from->compared_constant_count)
            continue;
        for (uint32_t i = 0; i < function->compared_constant_count; i++)
            vec_push(&constants, function->compared_constants[i]);
        for (uint32_t i = 0; i < from->compared_constant_count; i++)
            vec_push(&constants, from->compared_constants[i]);
        set_compared_constants(program, function, constants);
    }
}

static bool tests_for_zero(const ir_instruction *at)
{
    return (at->opcode == IR_EQUAL || at->opcode == IR_NOT_EQUAL) &&
           at->operands[1].kind == IR_CONSTANT && !at->operands[1].value;
}

/* A parameter is a flag if it is only ever tested for 0. */
static void find_flag_parameters(ir_function *function)
{
    for (uint32_t i = 0; i < function->parameter_count; i++)
        function->registers[i].is_flag = function->registers[i].width <= 32;
    ir_each_instruction (at, function)
        for (uint32_t i = 0; i < at->operand_count && !tests_for_zero(at); i++)
            if (at->operands[i].kind == IR_REGISTER &&
                at->operands[i].index < function->parameter_count)
                function->registers[at->operands[i].index].is_flag = false;
}

static void find_flags(ir_function *function)
{
    find_flag_parameters(function);
    for (uint32_t i = function->parameter_count; i < function->register_count; i++)
        function->registers[i].is_flag = true;
    for (uint32_t b = 0; b < function->block_count; b++)
        for (uint32_t i = 0; i < function->blocks[b].instruction_count; i++) {
            const ir_instruction *at = &function->blocks[b].instructions[i];
            bool computes = (at->opcode >= IR_ADD && at->opcode <= IR_ARITHMETIC_SHIFT_RIGHT) ||
                            (at->opcode == IR_TRUNCATE && at->results->width > 1);
            if (computes && function->registers[at->results->index].name)
                function->registers[at->results->index].is_flag = false;
        }
}

static void number_instructions(ir_program *program, ir_function *function)
{
    for (uint32_t b = 0; b < function->block_count; b++)
        for (uint32_t i = 0; i < function->blocks[b].instruction_count; i++) {
            ir_instruction *instruction = &function->blocks[b].instructions[i];
            instruction->function = function;
            instruction->block = b;
            instruction->id = program->instruction_count++;
        }
}

void ir_finish(ir_program *program)
{
    arena scratch = {0};
    vec_each (item, &program->functions) {
        ir_function *function = *item;
        if (!function->block_count || function->blocks[0].live)
            continue;
        ir_order_blocks(function, &scratch);
        ir_find_meetings(function, &scratch);
        ir_pack_temporaries(program, function, &scratch);
        ir_find_liveness(program, function, &scratch);
        collect_compared_constants(program, function);
        find_flags(function);
        number_instructions(program, function);
        arena_reset(&scratch);
    }
    ir_analyse_calls(program, &scratch);
    ir_find_escapes(program, &scratch);
    arena_free(&scratch);
}

const ir_function *ir_find_function(const ir_program *program, const char *name)
{
    const ir_function *found = NULL;
    for (uint32_t i = 0; i < program->functions.count; i++) {
        const ir_function *function = program->functions.items[i];
        if (strcmp(function->name, name) != 0)
            continue;
        if (function->is_exported)
            return function;
        found = found ? found : function;
    }
    for (uint32_t i = 0; i < program->aliases.count; i++)
        if (strcmp(program->aliases.items[i].name, name) == 0)
            return program->functions.items[program->aliases.items[i].function];
    return found;
}

void ir_free(ir_program *program)
{
    vec_free(&program->functions);
    vec_free(&program->globals);
    vec_free(&program->constructors);
    vec_free(&program->destructors);
    vec_free(&program->aliases);
    vec_free(&program->devices);
    vec_free(&program->headers);
    vec_free(&program->records);
    vec_free(&program->public_headers);
    vec_free(&program->observed_files);
    vec_free(&program->samples);
    vec_free(&program->outside_globals);
    arena_free(&program->arena);
    *program = (ir_program){0};
}
