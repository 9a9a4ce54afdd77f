/* A constant is a number or an address plus a number. The address of a label is a small number,
 * since all that a program can do with it is to compare, subtract and jump. */
#include "front/llvm/constants.h"

#include "front/llvm/weak.h"

#include <ctype.h>

enum { DEEPEST_NESTING = 200 };

typedef VEC(part) part_list;
typedef VEC(ir_initialiser) initialiser_list;

uint64_t size_of(const linker *linker, LLVMTypeRef type)
{
    return LLVMTypeIsSized(type) ? LLVMABISizeOfType(linker->layout, type) : 0;
}

bool is_float_type(LLVMTypeRef type)
{
    LLVMTypeKind kind = LLVMGetTypeKind(type);
    return (kind >= LLVMHalfTypeKind && kind <= LLVMPPC_FP128TypeKind) ||
           kind == LLVMBFloatTypeKind;
}

static bool is_aggregate(LLVMTypeRef type)
{
    LLVMTypeKind kind = LLVMGetTypeKind(type);
    return kind == LLVMStructTypeKind || kind == LLVMArrayTypeKind || kind == LLVMVectorTypeKind;
}

static uint64_t element_count(LLVMTypeRef type)
{
    if (LLVMGetTypeKind(type) == LLVMStructTypeKind)
        return LLVMCountStructElementTypes(type);
    return LLVMGetTypeKind(type) == LLVMArrayTypeKind ? LLVMGetArrayLength2(type)
                                                      : LLVMGetVectorSize(type);
}

static LLVMTypeRef element_type(LLVMTypeRef type, uint64_t index)
{
    return LLVMGetTypeKind(type) == LLVMStructTypeKind
               ? LLVMStructGetTypeAtIndex(type, (unsigned)index)
               : LLVMGetElementType(type);
}

static uint64_t element_offset(const linker *linker, LLVMTypeRef type, uint64_t index)
{
    return LLVMGetTypeKind(type) == LLVMStructTypeKind
               ? LLVMOffsetOfElement(linker->layout, type, (unsigned)index)
               : index * size_of(linker, LLVMGetElementType(type));
}

static bool add_parts(linker *linker, LLVMTypeRef type, uint64_t offset, part_list *parts,
                      unsigned depth)
{
    LLVMTypeKind kind = LLVMGetTypeKind(type);
    if (kind == LLVMVoidTypeKind)
        return true;
    if (!LLVMTypeIsSized(type) || depth > DEEPEST_NESTING || kind == LLVMScalableVectorTypeKind ||
        kind == LLVMTargetExtTypeKind || size_of(linker, type) > (uint64_t)MOST_PARTS * 8)
        return false;
    if (is_aggregate(type)) {
        for (uint64_t i = 0; size_of(linker, type) && i < element_count(type); i++)
            if (!add_parts(linker, element_type(type, i), offset + element_offset(linker, type, i),
                           parts, depth + 1))
                return false;
        return true;
    }
    uint64_t bits = kind == LLVMPointerTypeKind ? linker->program->pointer_width
                                                : LLVMSizeOfTypeInBits(linker->layout, type);
    for (uint64_t done = 0; done < bits; done += 64) {
        uint64_t later_bytes = bits - done > 64 ? (bits - done - 64 + 7) / 8 : 0;
        uint64_t place = linker->program->is_big_endian ? later_bytes : done / 8;
        vec_push(parts, (part){offset + place, (unsigned)MIN(bits - done, 64)});
    }
    return parts->count <= MOST_PARTS;
}

const shape *shape_of(linker *linker, LLVMTypeRef type)
{
    shape *known = map_get_pointer(&linker->shapes, (uintptr_t)type);
    if (known)
        return known;
    part_list parts = {0};
    known = arena_new(&linker->arena, shape);
    known->is_supported = add_parts(linker, type, 0, &parts, 0);
    known->count = known->is_supported ? parts.count : 0;
    known->parts = vec_to_arena(&parts, &linker->arena);
    vec_free(&parts);
    map_put_pointer(&linker->shapes, (uintptr_t)type, known);
    return known;
}

ir_operand label_address(linker *linker, LLVMBasicBlockRef block)
{
    uint64_t *number = map_slot(&linker->labels, (uintptr_t)block);
    *number = *number ? *number : linker->labels.count;
    return ir_constant(linker->program->pointer_width, *number);
}

/* The C interface gives the bits of a wide integer only as decimal text. */
static void read_wide_integer(LLVMValueRef constant, const shape *shape, ir_operand *parts)
{
    char *printed = LLVMPrintValueToString(constant);
    const char *digit = strrchr(printed, ' ') + 1;
    bool is_negative = *digit == '-';
    uint64_t limbs[MOST_PARTS] = {0};
    for (digit += is_negative; isdigit((unsigned char)*digit); digit++) {
        uint64_t carry = (uint64_t)(*digit - '0');
        for (uint32_t i = 0; i < shape->count; i++) {
            uint64_t low = (limbs[i] & UINT32_MAX) * 10 + carry;
            uint64_t high = (limbs[i] >> 32) * 10 + (low >> 32);
            limbs[i] = high << 32 | (low & UINT32_MAX);
            carry = high >> 32;
        }
    }
    LLVMDisposeMessage(printed);
    bool carries = true;
    for (uint32_t i = 0; i < shape->count; i++) {
        parts[i] = ir_constant(shape->parts[i].width, is_negative ? ~limbs[i] + carries : limbs[i]);
        carries = carries && !limbs[i];
    }
}

static bool evaluate(linker *linker, LLVMValueRef constant, ir_operand *parts, unsigned depth);

static bool evaluate_scalar(linker *linker, LLVMValueRef constant, ir_operand *value,
                            unsigned depth)
{
    return shape_of(linker, LLVMTypeOf(constant))->count == 1 &&
           evaluate(linker, constant, value, depth + 1);
}

static bool add_offset(ir_operand *value, uint64_t offset)
{
    value->value = ir_cut(value->value + offset, value->width);
    return !offset || value->kind == IR_CONSTANT || value->kind == IR_GLOBAL;
}

static bool evaluate_address(linker *linker, LLVMValueRef constant, ir_operand *value,
                             unsigned depth)
{
    LLVMTypeRef type = LLVMGetGEPSourceElementType(constant);
    uint64_t offset = 0;
    for (int i = 1; i < LLVMGetNumOperands(constant); i++) {
        ir_operand index;
        if (!evaluate_scalar(linker, LLVMGetOperand(constant, (unsigned)i), &index, depth) ||
            index.kind != IR_CONSTANT)
            return false;
        uint64_t position = (uint64_t)ir_signed(index.value, index.width);
        offset +=
            i == 1 ? position * size_of(linker, type) : element_offset(linker, type, position);
        type = i == 1 ? type : element_type(type, position);
    }
    return add_offset(value, offset);
}

static bool evaluate_expression(linker *linker, LLVMValueRef constant, unsigned width,
                                ir_operand *value, unsigned depth)
{
    ir_operand other;
    if (!evaluate_scalar(linker, LLVMGetOperand(constant, 0), value, depth))
        return false;
    switch (LLVMGetConstOpcode(constant)) {
    case LLVMGetElementPtr:
        return evaluate_address(linker, constant, value, depth);
    case LLVMTrunc:
    case LLVMPtrToInt:
    case LLVMIntToPtr:
    case LLVMBitCast:
    case LLVMAddrSpaceCast:
        if (value->kind == IR_CONSTANT)
            *value = ir_constant(width, value->value);
        return value->width == width;
    case LLVMAdd:
        return evaluate_scalar(linker, LLVMGetOperand(constant, 1), &other, depth) &&
               other.kind == IR_CONSTANT && add_offset(value, other.value);
    case LLVMSub:
        if (!evaluate_scalar(linker, LLVMGetOperand(constant, 1), &other, depth))
            return false;
        if (other.kind == IR_GLOBAL && value->kind == IR_GLOBAL && other.index == value->index)
            *value = ir_constant(width, value->value);
        else if (other.kind != IR_CONSTANT)
            return false;
        return add_offset(value, -other.value);
    default:
        return false;
    }
}

static bool evaluate(linker *linker, LLVMValueRef constant, ir_operand *parts, unsigned depth)
{
    LLVMTypeRef type = LLVMTypeOf(constant);
    const shape *shape = shape_of(linker, type);
    if (!shape->is_supported || depth > DEEPEST_NESTING)
        return false;
    if (LLVMIsUndef(constant) || LLVMIsNull(constant)) {
        for (uint32_t i = 0; i < shape->count; i++)
            parts[i] = LLVMIsUndef(constant) ? ir_uninitialised(shape->parts[i].width)
                                             : ir_constant(shape->parts[i].width, 0);
    } else if (LLVMIsAConstantExpr(constant)) {
        return shape->count == 1 &&
               evaluate_expression(linker, constant, shape->parts[0].width, parts, depth);
    } else if (is_aggregate(type)) {
        for (uint64_t i = 0; shape->count && i < element_count(type); i++) {
            if (!evaluate(linker, LLVMGetAggregateElement(constant, (unsigned)i), parts, depth + 1))
                return false;
            parts += shape_of(linker, element_type(type, i))->count;
        }
    } else if (LLVMIsAConstantInt(constant) && shape->count == 1) {
        parts[0] = ir_constant(shape->parts[0].width, LLVMConstIntGetZExtValue(constant));
    } else if (LLVMIsAConstantInt(constant)) {
        read_wide_integer(constant, shape, parts);
    } else if (LLVMIsAConstantFP(constant)) {
        unsigned bits = (unsigned)LLVMSizeOfTypeInBits(linker->layout, type);
        LLVMTypeRef integer = LLVMIntTypeInContext(linker->context, bits);
        return evaluate(linker, LLVMConstBitCast(constant, integer), parts, depth + 1);
    } else if (LLVMIsAGlobalValue(constant)) {
        LLVMValueRef symbol = resolve_symbol(linker, constant);
        if (may_be_missing(linker, constant))
            return false;
        if (LLVMIsAGlobalAlias(symbol))
            return evaluate(linker, LLVMAliasGetAliasee(symbol), parts, depth + 1);
        parts[0] = symbol_address(linker, symbol);
    } else if (LLVMIsABlockAddress(constant)) {
        parts[0] = label_address(linker, LLVMGetBlockAddressBasicBlock(constant));
    } else {
        return false;
    }
    return true;
}

bool evaluate_constant(linker *linker, LLVMValueRef constant, ir_operand *parts)
{
    return evaluate(linker, constant, parts, 0);
}

static void add_scalar(linker *linker, LLVMValueRef constant, uint64_t offset,
                       initialiser_list *list)
{
    ir_operand parts[MOST_PARTS];
    const shape *shape = shape_of(linker, LLVMTypeOf(constant));
    bool is_known = evaluate_constant(linker, constant, parts);
    bool is_reversed = shape->count > 1 && shape->parts[0].offset > shape->parts[1].offset;
    for (uint32_t done = 0; done < shape->count; done++) {
        uint32_t i = is_reversed ? shape->count - 1 - done : done;
        ir_operand value = is_known ? parts[i] : ir_uninitialised(shape->parts[i].width);
        value.width = (uint8_t)((value.width + 7) / 8 * 8);
        if (value.kind != IR_CONSTANT || value.value)
            vec_push(list, (ir_initialiser){offset + shape->parts[i].offset, value});
    }
}

void lower_initialiser(linker *linker, LLVMValueRef variable, ir_global *global)
{
    typedef struct placed {
        LLVMValueRef constant;
        uint64_t offset;
    } placed;
    VEC(placed) stack = {0};
    initialiser_list list = {0};
    if (global->is_defined)
        vec_push(&stack, (placed){LLVMGetInitializer(variable), 0});
    while (stack.count) {
        placed next = vec_pop(&stack);
        LLVMTypeRef type = LLVMTypeOf(next.constant);
        /* What is undefined in a static object is padding, which is zeroed. */
        if (LLVMIsNull(next.constant) || LLVMIsUndef(next.constant))
            continue;
        if (LLVMIsAGlobalValue(next.constant) && may_be_missing(linker, next.constant)) {
            uint32_t index = symbol_address(linker, variable).index;
            initialise_with_weak_address(
                linker, ir_global_address(linker->program, index, next.offset), next.constant);
            continue;
        }
        if (!is_aggregate(type) || LLVMIsAConstantExpr(next.constant)) {
            add_scalar(linker, next.constant, next.offset, &list);
            continue;
        }
        for (uint64_t i = element_count(type); i-- > 0;)
            vec_push(&stack, (placed){LLVMGetAggregateElement(next.constant, (unsigned)i),
                                      next.offset + element_offset(linker, type, i)});
    }
    global->initialisers = vec_to_arena(&list, &linker->program->arena);
    global->initialiser_count = list.count;
    vec_free(&list);
    vec_free(&stack);
}
