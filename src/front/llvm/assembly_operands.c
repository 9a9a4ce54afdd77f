/* What the instructions of all processors share: their operands, and the platform's conventions. */
#include "front/llvm/assembly.h"

assembly_operand *operand_at(const assembly *a, assembly_argument argument)
{
    if (argument.kind == ARGUMENT_OTHER || argument.kind == ARGUMENT_IMMEDIATE ||
        argument.number >= a->operands.count)
        return NULL;
    assembly_operand *operand = &a->operands.items[argument.number];
    return operand->tied ? operand->tied : operand;
}

assembly_meaning ask_platform(assembly *a, const assembly_instruction *instruction, bool is_trap)
{
    if (!a->l->linker->read_assembly)
        return (assembly_meaning){0};
    ir_operand *values = arena_array(&a->l->scratch, ir_operand, a->operands.count + 1);
    for (uint32_t i = 0; i < a->operands.count; i++)
        values[i] = a->operands.items[i].value;
    assembly_meaning meaning = a->l->linker->read_assembly(&(assembly_text){
        a->template, instruction->mnemonic, instruction->rest, is_trap, values, a->operands.count});
    if (meaning.assumption)
        ir_emit_note(&a->l->builder, IR_PRIMITIVE_NOTE_ASSUMPTION, meaning.assumption);
    return meaning;
}

void lower_trap(assembly *a)
{
    ir_emit_primitive(&a->l->builder, IR_PRIMITIVE_ABORT, NULL, 0);
    ir_emit_unreachable(&a->l->builder);
}
