/* Addresses, loads and stores. One thread runs, so an atomic operation is its plain steps. */
#include "front/llvm/lower.h"
#include "front/llvm/portability.h"
#include "ir/members.h"

static ir_operand step_to_element(lowering *l, ir_operand base, ir_operand index, uint64_t size,
                                  uint64_t count)
{
    index = ir_emit_resize(&l->builder, index, l->pointer_width, true);
    bool is_offset = l->linker->platform->steps_by_bytes && size == 1 && !count && index.value != 1;
    if (index.kind == IR_CONSTANT && (!index.value || base.kind == IR_GLOBAL || is_offset))
        return offset_address(l, base, index.value * size, NULL);
    return ir_emit_element(&l->builder, base, index, size, count);
}

/* An array of one element at the end stands for one of any length. */
static ir_operand step_to_member(lowering *l, ir_operand base, LLVMTypeRef type, unsigned position,
                                 const ir_type *record)
{
    uint64_t offset = LLVMOffsetOfElement(l->linker->layout, type, position);
    LLVMTypeRef member = LLVMStructGetTypeAtIndex(type, position);
    bool is_array = LLVMGetTypeKind(member) == LLVMArrayTypeKind;
    bool is_last = record && record->member_count
                       ? record->members[record->member_count - 1].offset <= offset
                       : position + 1 == LLVMCountStructElementTypes(type);
    if (!l->linker->marks_members || base.kind == IR_GLOBAL ||
        module_of(l->linker, l->function).is_model ||
        (is_last && is_array && LLVMGetArrayLength2(member) <= 1))
        return offset_address(l, base, offset, record);
    ir_operand address = ir_emit_field(&l->builder, base, offset, record);
    ir_instruction *field = ir_last_instruction(&l->builder);
    field->size = size_of(l->linker, member);
    field->count = (is_array ? IR_MEMBER_IS_ARRAY : 0) | (is_last ? IR_MEMBER_IS_LAST : 0);
    return address;
}

void lower_address(lowering *l, LLVMValueRef instruction)
{
    if (LLVMGetTypeKind(LLVMTypeOf(instruction)) != LLVMPointerTypeKind) {
        refuse(l, "a vector of addresses");
        return;
    }
    const lowered *base = operand_of(l, instruction, 0);
    ir_operand address = base->parts[0];
    description source = base->source;
    LLVMTypeRef type = LLVMGetGEPSourceElementType(instruction);
    unsigned operand_count = (unsigned)LLVMGetNumOperands(instruction);
    if (LLVMGetTypeKind(type) == LLVMStructTypeKind &&
        is_private_to_library(l->linker->target.library, LLVMGetStructName(type)))
        refuse(l, "a member of this C library's FILE, which macros such as feof read");
    for (unsigned i = 1; i < operand_count; i++) {
        const lowered *index = operand_of(l, instruction, i);
        ir_operand position = index->parts[0];
        if (i > 1 && LLVMGetTypeKind(type) == LLVMStructTypeKind) {
            uint64_t offset =
                LLVMOffsetOfElement(l->linker->layout, type, (unsigned)position.value);
            const ir_type *record = record_type(l, source, type);
            address = step_to_member(l, address, type, (unsigned)position.value, record);
            type = LLVMStructGetTypeAtIndex(type, (unsigned)position.value);
            source = describe_member(l, source, record, offset, size_of(l->linker, type));
            continue;
        }
        bool is_array = i > 1 && LLVMGetTypeKind(type) == LLVMArrayTypeKind;
        uint64_t count = is_array ? LLVMGetArrayLength2(type) : 0;
        type = i > 1 ? LLVMGetElementType(type) : type;
        address = step_to_element(l, address, position, size_of(l->linker, type), count);
        if (i > 1 || operand_count == 2 || position.kind != IR_CONSTANT || position.value)
            source = describe_element(l, source, index->source, i > 1);
    }
    define_scalar(l, instruction, address)->source = source;
}

static unsigned whole_bytes(unsigned width)
{
    return (width + 7) / 8 * 8;
}

/* The lanes of a vector of bits share bytes, so it is in memory as one integer. */
static LLVMTypeRef memory_type(lowering *l, LLVMTypeRef type)
{
    const shape *shape = shape_of(l->linker, type);
    if (LLVMGetTypeKind(type) != LLVMVectorTypeKind || !shape->count ||
        shape->parts->width % 8 == 0)
        return type;
    return LLVMIntTypeInContext(l->linker->context,
                                (unsigned)LLVMSizeOfTypeInBits(l->linker->layout, type));
}

lowered *load_value(lowering *l, ir_operand address, LLVMTypeRef type, description place)
{
    LLVMTypeRef stored = memory_type(l, type);
    const shape *shape = shape_of(l->linker, stored);
    lowered *value = new_value(l, stored);
    for (uint32_t i = 0; i < shape->count; i++) {
        part part = shape->parts[i];
        ir_operand loaded = ir_emit_load(&l->builder, offset_address(l, address, part.offset, NULL),
                                         whole_bytes(part.width));
        ir_last_instruction(&l->builder)->text = kept_text(l, place);
        ir_last_instruction(&l->builder)->type = shape->count == 1 ? place.type : NULL;
        ir_last_instruction(&l->builder)->loads_float = is_float_type(type);
        value->parts[i] = resize(l, loaded, part.width);
    }
    value->source = place;
    if (stored == type)
        return value;
    lowered *lanes = new_value(l, type);
    reinterpret(l, value, stored, lanes, type);
    return lanes;
}

void store_value(lowering *l, ir_operand address, LLVMTypeRef type, const lowered *value,
                 description place)
{
    LLVMTypeRef stored = memory_type(l, type);
    if (stored != type) {
        lowered *packed = new_value(l, stored);
        reinterpret(l, value, type, packed, stored);
        value = packed;
    }
    const shape *shape = shape_of(l->linker, stored);
    for (uint32_t i = 0; i < shape->count; i++) {
        ir_operand contents = resize(l, value->parts[i], whole_bytes(value->parts[i].width));
        ir_emit_store(&l->builder, offset_address(l, address, shape->parts[i].offset, NULL),
                      contents);
        ir_last_instruction(&l->builder)->text = kept_text(l, place);
        ir_last_instruction(&l->builder)->type = shape->count == 1 ? place.type : NULL;
    }
}

static description accessed_place(lowering *l, const lowered *pointer, LLVMTypeRef type)
{
    return describe_access(l, pointer->source, size_of(l->linker, type));
}

/* A volatile number that the program does not define, such as a clock. */
static bool is_changed_outside(lowering *l, LLVMValueRef load, ir_operand address)
{
    LLVMTypeRef type = LLVMTypeOf(load);
    return address.kind == IR_GLOBAL && LLVMGetVolatile(load) &&
           LLVMGetTypeKind(type) == LLVMIntegerTypeKind && LLVMGetIntTypeWidth(type) <= 64 &&
           !l->linker->program->globals.items[address.index]->is_defined;
}

/* Marks the accesses that were emitted from this place of the current block on. */
static void mark_volatile(lowering *l, LLVMValueRef instruction, uint32_t first)
{
    ir_instruction_list *block = &l->builder.blocks.items[l->builder.block];
    for (uint32_t i = first; LLVMGetVolatile(instruction) && i < block->count; i++) {
        block->items[i].is_volatile =
            block->items[i].opcode == IR_LOAD || block->items[i].opcode == IR_STORE;
        l->linker->has_volatile_access |= !l->builder.function->is_model;
    }
}

static uint32_t emitted_count(const lowering *l)
{
    return l->builder.blocks.items[l->builder.block].count;
}

void lower_load(lowering *l, LLVMValueRef instruction)
{
    const lowered *pointer = operand_of(l, instruction, 0);
    LLVMTypeRef type = LLVMTypeOf(instruction);
    description place = accessed_place(l, pointer, type);
    if (is_changed_outside(l, instruction, pointer->parts[0])) {
        const char *name = l->linker->program->globals.items[pointer->parts[0].index]->name;
        lowered *result = define(l, instruction);
        result->parts[0] = ir_emit_input(&l->builder, name, result->parts[0].width, false);
        result->source = place;
        return;
    }
    if (!pointer->is_promoted) {
        uint32_t first = emitted_count(l);
        define_copy(l, instruction, load_value(l, pointer->parts[0], type, place));
        mark_volatile(l, instruction, first);
        return;
    }
    lowered *result = define(l, instruction);
    result->source = place;
    for (uint32_t i = 0; i < result->count; i++) {
        result->parts[i] = ir_add_temporary(&l->builder, result->parts[i].width);
        ir_emit_move(&l->builder, result->parts[i], pointer->parts[i]);
    }
}

void lower_store(lowering *l, LLVMValueRef instruction)
{
    const lowered *value = operand_of(l, instruction, 0), *pointer = operand_of(l, instruction, 1);
    LLVMTypeRef type = LLVMTypeOf(LLVMGetOperand(instruction, 0));
    if (!pointer->is_promoted) {
        uint32_t first = emitted_count(l);
        store_value(l, pointer->parts[0], type, value, accessed_place(l, pointer, type));
        mark_volatile(l, instruction, first);
    } else if (pointer->parts != value->parts) { /* a parameter is its own variable */
        for (uint32_t i = 0; i < value->count; i++)
            ir_emit_move(&l->builder, pointer->parts[i], value->parts[i]);
    }
}

static lowered *choose_value(lowering *l, ir_operand condition, const lowered *a, const lowered *b)
{
    lowered *result = wide_resize(l, a, total_width(a), false);
    for (uint32_t i = 0; i < result->count; i++)
        result->parts[i] = choose(l, condition, a->parts[i], b->parts[i]);
    return result;
}

static const lowered *combine(lowering *l, LLVMValueRef instruction, const lowered *old,
                              const lowered *given)
{
    static const ir_opcode opcodes[] = {
        [LLVMAtomicRMWBinOpAdd] = IR_ADD,         [LLVMAtomicRMWBinOpSub] = IR_SUBTRACT,
        [LLVMAtomicRMWBinOpAnd] = IR_AND,         [LLVMAtomicRMWBinOpNand] = IR_AND,
        [LLVMAtomicRMWBinOpOr] = IR_OR,           [LLVMAtomicRMWBinOpXor] = IR_XOR,
        [LLVMAtomicRMWBinOpMax] = IR_SIGNED_LESS, [LLVMAtomicRMWBinOpUMax] = IR_UNSIGNED_LESS,
        [LLVMAtomicRMWBinOpMin] = IR_SIGNED_LESS, [LLVMAtomicRMWBinOpUMin] = IR_UNSIGNED_LESS};
    LLVMAtomicRMWBinOp operation = LLVMGetAtomicRMWBinOp(instruction);
    if (operation == LLVMAtomicRMWBinOpXchg)
        return given;
    if (operation >= COUNT_OF(opcodes)) {
        define_approximate(l, instruction);
        return value_of(l, instruction);
    }
    if (ir_is_comparison(opcodes[operation])) {
        ir_operand is_less = wide_compare(l, opcodes[operation], old, given);
        bool is_minimum = operation == LLVMAtomicRMWBinOpMin || operation == LLVMAtomicRMWBinOpUMin;
        return choose_value(l, is_less, is_minimum ? old : given, is_minimum ? given : old);
    }
    lowered *result = wide_binary(l, opcodes[operation], old, given);
    for (uint32_t i = 0; operation == LLVMAtomicRMWBinOpNand && i < result->count; i++)
        result->parts[i] = binary_with(l, IR_XOR, result->parts[i], UINT64_MAX);
    return result;
}

/* A weak exchange may also fail for no reason, except on x86. */
static void compare_and_exchange(lowering *l, LLVMValueRef instruction, ir_operand address,
                                 const lowered *old, description place)
{
    const lowered *wanted = operand_of(l, instruction, 2);
    ir_operand matches = wide_compare(l, IR_EQUAL, old, operand_of(l, instruction, 1));
    if (LLVMGetWeak(instruction) && l->linker->target.family != PROCESSOR_X86)
        matches = binary(l, IR_AND, matches,
                         ir_emit_input(&l->builder, "the weak exchange is undisturbed", 1, false));
    uint32_t exchange = ir_add_block(&l->builder), after = ir_add_block(&l->builder);
    ir_emit_branch(&l->builder, matches, exchange, after);
    l->builder.block = exchange;
    store_value(l, address, LLVMTypeOf(LLVMGetOperand(instruction, 2)), wanted, place);
    ir_emit_jump(&l->builder, after);
    l->builder.block = after;
    lowered *result = define(l, instruction);
    memcpy(result->parts, old->parts, old->count * sizeof *old->parts);
    result->parts[old->count] = matches;
}

void lower_atomic(lowering *l, LLVMValueRef instruction, LLVMOpcode opcode)
{
    const lowered *pointer = operand_of(l, instruction, 0);
    LLVMTypeRef type = LLVMTypeOf(LLVMGetOperand(instruction, 1));
    description place = accessed_place(l, pointer, type);
    const lowered *old = load_value(l, pointer->parts[0], type, place);
    if (opcode == LLVMAtomicCmpXchg) {
        compare_and_exchange(l, instruction, pointer->parts[0], old, place);
        return;
    }
    store_value(l, pointer->parts[0], type,
                combine(l, instruction, old, operand_of(l, instruction, 1)), place);
    define_copy(l, instruction, old);
}
