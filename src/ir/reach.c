/* A walk over the operands of instructions and initialisers, with a list of what is still to do. */
#include "ir/reach.h"

#include "ir/build.h"

typedef VEC(ir_operand) operand_list;

static uint64_t key_of(ir_operand_kind kind, uint32_t index)
{
    return (uint64_t)kind << 32 | index;
}

static void visit(ir_reach *reach, operand_list *pending, ir_operand operand)
{
    if ((operand.kind == IR_FUNCTION || operand.kind == IR_GLOBAL) &&
        !(*map_slot(&reach->seen, key_of(operand.kind, operand.index)))++)
        vec_push(pending, operand);
}

static void visit_what_it_names(ir_reach *reach, operand_list *pending, const ir_program *program,
                                ir_operand named)
{
    if (named.kind == IR_GLOBAL) {
        const ir_global *global = program->globals.items[named.index];
        for (uint32_t i = 0; i < global->initialiser_count; i++)
            visit(reach, pending, global->initialisers[i].value);
        return;
    }
    ir_each_instruction (at, program->functions.items[named.index])
        for (uint32_t i = 0; i < at->operand_count; i++)
            visit(reach, pending, at->operands[i]);
}

void ir_reach_add(ir_reach *reach, const ir_program *program, ir_operand start)
{
    operand_list pending = {0};
    visit(reach, &pending, start);
    while (pending.count)
        visit_what_it_names(reach, &pending, program, vec_pop(&pending));
    vec_free(&pending);
}

void ir_reach_add_function(ir_reach *reach, const ir_program *program, const ir_function *start)
{
    ir_reach_add(reach, program, ir_function_address(program, start));
}

bool ir_reaches(const ir_reach *reach, const ir_function *function)
{
    return map_get(&reach->seen, key_of(IR_FUNCTION, function->index));
}

void ir_reach_free(ir_reach *reach)
{
    map_free(&reach->seen);
}
