/* The primitives that are swapped take only constants and never return, so the analyses of a
 * finished function stay right. */
#include "report/svcomp/rules.h"

#include "ir/build.h"
#include "ir/finding_kind.h"

static bool spells(const ir_program *program, ir_operand address, const char *word)
{
    if (address.kind != IR_GLOBAL)
        return false;
    const ir_global *global = program->globals.items[address.index];
    char bytes[32] = "";
    for (uint32_t i = 0; i < global->initialiser_count; i++) {
        const ir_initialiser *part = &global->initialisers[i];
        for (unsigned byte = 0; byte < part->value.width / 8U; byte++)
            if (part->offset + byte - address.value < sizeof bytes - 1)
                bytes[part->offset + byte - address.value] = (char)(part->value.value >> 8 * byte);
    }
    return strcmp(bytes, word) == 0;
}

static bool is_abnormal_end(const ir_program *program, const ir_instruction *instruction)
{
    return instruction->opcode == IR_PRIMITIVE &&
           (instruction->primitive == IR_PRIMITIVE_ABORT ||
            (instruction->primitive == IR_PRIMITIVE_FAIL &&
             spells(program, instruction->operands[0], finding_kinds[FINDING_ASSERTION].name)));
}

static void replace_abnormal_ends(ir_program *program, ir_primitive replacement)
{
    vec_each (function, &program->functions) {
        for (uint32_t b = 0; b < (*function)->block_count; b++) {
            ir_block *block = &(*function)->blocks[b];
            for (uint32_t i = 0; i < block->instruction_count; i++) {
                if (is_abnormal_end(program, &block->instructions[i])) {
                    block->instructions[i].primitive = replacement;
                    block->instructions[i].operand_count = 0;
                }
            }
        }
    }
}

void treat_aborts_as_exits(ir_program *program)
{
    replace_abnormal_ends(program, IR_PRIMITIVE_EXIT);
}

/* As a model, the function has its failure reported at the call. */
static void make_function_fail(ir_program *program, ir_function *function)
{
    const char *message = arena_format(&program->arena, "%s is called", function->name);
    ir_operand operands[] = {ir_add_string(program, finding_kinds[FINDING_ASSERTION].name),
                             ir_add_string(program, message)};
    ir_builder builder;
    function->is_model = true;
    function->variadic_register = IR_NONE;
    ir_begin_body(&builder, program, function);
    ir_emit_primitive(&builder, IR_PRIMITIVE_FAIL, operands, 0);
    ir_end_body(&builder);
}

void forbid_function(ir_program *program, const char *name)
{
    replace_abnormal_ends(program, IR_PRIMITIVE_ABORT);
    vec_each (function, &program->functions)
        if (strcmp((*function)->name, name) == 0)
            make_function_fail(program, *function);
    ir_finish(program);
}
