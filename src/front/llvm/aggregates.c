/* Members of structs and lanes of vectors that are values. These are runs of registers, so only an
 * index that is not constant takes instructions. */
#include "front/llvm/lower.h"

static uint32_t first_part(lowering *l, LLVMValueRef instruction)
{
    LLVMTypeRef type = LLVMTypeOf(LLVMGetOperand(instruction, 0));
    const unsigned *indices = LLVMGetIndices(instruction);
    uint32_t first = 0;
    for (unsigned i = 0; i < LLVMGetNumIndices(instruction); i++) {
        if (LLVMGetTypeKind(type) == LLVMArrayTypeKind) {
            type = LLVMGetElementType(type);
            first += indices[i] * shape_of(l->linker, type)->count;
            continue;
        }
        for (unsigned member = 0; member < indices[i]; member++)
            first += shape_of(l->linker, LLVMStructGetTypeAtIndex(type, member))->count;
        type = LLVMStructGetTypeAtIndex(type, indices[i]);
    }
    return first;
}

static void copy_parts(ir_operand *to, const ir_operand *from, uint32_t count)
{
    memcpy(to, from, count * sizeof *to);
}

static void extract_lane(lowering *l, const lowered *vector, ir_operand index, lowered *result)
{
    index = resize(l, index, 64);
    for (uint32_t i = 0; i < vector->count; i++) {
        ir_operand *part = &result->parts[i % result->count];
        *part =
            choose(l, binary_with(l, IR_EQUAL, index, i / result->count), vector->parts[i], *part);
    }
}

static void insert_lane(lowering *l, const lowered *lane, ir_operand index, lowered *result)
{
    index = resize(l, index, 64);
    for (uint32_t i = 0; i < result->count; i++)
        result->parts[i] = choose(l, binary_with(l, IR_EQUAL, index, i / lane->count),
                                  lane->parts[i % lane->count], result->parts[i]);
}

static void shuffle(LLVMValueRef instruction, const lowered *a, const lowered *b, lowered *result)
{
    unsigned lanes = LLVMGetNumMaskElements(instruction);
    uint32_t size = result->count / lanes;
    for (unsigned i = 0; i < lanes; i++) {
        int lane = LLVMGetMaskValue(instruction, i);
        uint32_t first = (uint32_t)lane * size;
        if (lane >= 0)
            copy_parts(result->parts + i * size,
                       first < a->count ? a->parts + first : b->parts + (first - a->count), size);
    }
}

void lower_aggregate_access(lowering *l, LLVMValueRef instruction, LLVMOpcode opcode)
{
    const lowered *whole = operand_of(l, instruction, 0);
    const lowered *second = opcode == LLVMExtractValue ? whole : operand_of(l, instruction, 1);
    if (!LLVMIsAInstruction(instruction))
        refuse(l, "a constant vector that is made of addresses");
    if (l->refusal)
        return;
    lowered *result = define(l, instruction);
    if (opcode == LLVMInsertValue || opcode == LLVMInsertElement)
        copy_parts(result->parts, whole->parts, whole->count);
    if (opcode == LLVMExtractValue)
        copy_parts(result->parts, whole->parts + first_part(l, instruction), result->count);
    else if (opcode == LLVMInsertValue)
        copy_parts(result->parts + first_part(l, instruction), second->parts, second->count);
    else if (opcode == LLVMExtractElement)
        extract_lane(l, whole, second->parts[0], result);
    else if (opcode == LLVMInsertElement)
        insert_lane(l, second, scalar_of(l, instruction, 2), result);
    else
        shuffle(instruction, whole, second, result);
}
