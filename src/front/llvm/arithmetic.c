/* Operators and conversions, lane by lane: a scalar is a vector of one. */
#include "front/llvm/lower.h"

static uint32_t lane_count(LLVMValueRef value)
{
    LLVMTypeRef type = LLVMTypeOf(value);
    return LLVMGetTypeKind(type) == LLVMVectorTypeKind ? LLVMGetVectorSize(type) : 1;
}

static lowered lane_of(const lowered *value, uint32_t lane, uint32_t lanes)
{
    uint32_t count = value->count / lanes;
    return (lowered){.parts = value->parts + lane * count, .count = count};
}

static void set_lane(lowered *value, uint32_t lane, const lowered *contents)
{
    memcpy(value->parts + lane * contents->count, contents->parts,
           contents->count * sizeof *value->parts);
}

static const struct operator_row {
    const char *sign;
    ir_opcode opcode;
    ir_float_operation float_operation;
} operators[] = {
    [LLVMAdd] = {"+", IR_ADD, 0},
    [LLVMSub] = {"-", IR_SUBTRACT, 0},
    [LLVMMul] = {"*", IR_MULTIPLY, 0},
    [LLVMUDiv] = {"/", IR_UNSIGNED_DIVIDE, 0},
    [LLVMSDiv] = {"/", IR_SIGNED_DIVIDE, 0},
    [LLVMURem] = {"%", IR_UNSIGNED_REMAINDER, 0},
    [LLVMSRem] = {"%", IR_SIGNED_REMAINDER, 0},
    [LLVMShl] = {"<<", IR_SHIFT_LEFT, 0},
    [LLVMLShr] = {">>", IR_LOGICAL_SHIFT_RIGHT, 0},
    [LLVMAShr] = {">>", IR_ARITHMETIC_SHIFT_RIGHT, 0},
    [LLVMAnd] = {"&", IR_AND, 0},
    [LLVMOr] = {"|", IR_OR, 0},
    [LLVMXor] = {"^", IR_XOR, 0},
    [LLVMFAdd] = {"+", IR_FLOAT, IR_FLOAT_ADD},
    [LLVMFSub] = {"-", IR_FLOAT, IR_FLOAT_SUBTRACT},
    [LLVMFMul] = {"*", IR_FLOAT, IR_FLOAT_MULTIPLY},
    [LLVMFDiv] = {"/", IR_FLOAT, IR_FLOAT_DIVIDE},
    [LLVMFRem] = {"%", IR_FLOAT, IR_FLOAT_REMAINDER},
};

static void lower_negation(lowering *l, LLVMValueRef instruction)
{
    const lowered *a = operand_of(l, instruction, 0);
    lowered *result = define(l, instruction);
    uint32_t lane_size = result->count / lane_count(instruction);
    for (uint32_t i = 0; i < result->count; i++) {
        bool has_sign = i % lane_size == lane_size - 1;
        uint64_t sign = (uint64_t)has_sign << (a->parts[i].width - 1);
        result->parts[i] = is_ordinary_float(instruction)
                               ? float_function_call(l, "negate", &a->parts[i], 1)
                               : binary_with(l, IR_XOR, a->parts[i], sign);
    }
}

static bool is_bit(const lowered *value)
{
    return value->count == 1 && value->parts[0].width == 1;
}

static void follow_bit(lowered *result, const lowered *a, bool is_opposite)
{
    if (!a->bit && !is_bit(a))
        return;
    result->bit = a->bit ? a->bit : a;
    result->is_opposite = a->is_opposite != is_opposite;
}

static bool is_number(const lowered *value, uint64_t number)
{
    return value->count == 1 && value->parts[0].kind == IR_CONSTANT &&
           value->parts[0].value == number;
}

void lower_arithmetic(lowering *l, LLVMValueRef instruction, LLVMOpcode opcode)
{
    if (opcode == LLVMFNeg) {
        lower_negation(l, instruction);
        return;
    }
    struct operator_row row = operators[opcode];
    if (row.opcode == IR_FLOAT && !is_ordinary_float(instruction)) {
        lower_unusual_float(l, instruction, row.float_operation, NULL);
        return;
    }
    const lowered *a = operand_of(l, instruction, 0), *b = operand_of(l, instruction, 1);
    lowered *result = define(l, instruction);
    for (uint32_t i = 0, lanes = lane_count(instruction); i < lanes; i++) {
        lowered x = lane_of(a, i, lanes), y = lane_of(b, i, lanes);
        if (row.opcode == IR_FLOAT)
            result->parts[i] = as_target_rounds(
                l, instruction, float_operation(l, row.float_operation, *x.parts, *y.parts));
        else if (x.count == 1)
            result->parts[i] = binary_on_target(l, row.opcode, *x.parts, *y.parts);
        else
            set_lane(result, i, wide_binary(l, row.opcode, &x, &y));
    }
    if (opcode == LLVMXor && is_bit(a) && is_number(b, 1))
        follow_bit(result, a, true);
    else
        result->source = describe_binary(l, a->source, row.sign, b->source);
}

static void lower_float_comparison(lowering *l, LLVMValueRef instruction)
{
    static const char *const signs[] = {NULL, "==", ">", ">=", "<", "<=", "!=", NULL};
    if (!is_ordinary_float(LLVMGetOperand(instruction, 0))) {
        lower_unusual_float(l, instruction, IR_FLOAT_COMPARE, NULL);
        return;
    }
    const lowered *a = operand_of(l, instruction, 0), *b = operand_of(l, instruction, 1);
    lowered *result = define(l, instruction);
    /* LLVM numbers its predicates by the same four bits. */
    unsigned outcomes = LLVMGetFCmpPredicate(instruction);
    for (uint32_t i = 0; i < result->count; i++)
        result->parts[i] = float_comparison(l, outcomes, a->parts[i], b->parts[i]);
    if (signs[outcomes % IR_FLOAT_IS_NAN])
        result->source =
            describe_binary(l, a->source, signs[outcomes % IR_FLOAT_IS_NAN], b->source);
}

void lower_comparison(lowering *l, LLVMValueRef instruction, LLVMOpcode opcode)
{
    static const struct predicate {
        const char *sign;
        ir_opcode opcode;
    } predicates[] = {{"==", IR_EQUAL},        {"!=", IR_NOT_EQUAL},
                      {">", IR_UNSIGNED_LESS}, {">=", IR_UNSIGNED_LESS_EQUAL},
                      {"<", IR_UNSIGNED_LESS}, {"<=", IR_UNSIGNED_LESS_EQUAL},
                      {">", IR_SIGNED_LESS},   {">=", IR_SIGNED_LESS_EQUAL},
                      {"<", IR_SIGNED_LESS},   {"<=", IR_SIGNED_LESS_EQUAL}};
    if (opcode == LLVMFCmp) {
        lower_float_comparison(l, instruction);
        return;
    }
    struct predicate predicate = predicates[LLVMGetICmpPredicate(instruction) - LLVMIntEQ];
    const lowered *a = operand_of(l, instruction, 0), *b = operand_of(l, instruction, 1);
    lowered *result = define(l, instruction);
    if (a->bit && is_number(b, 0) && predicate.opcode <= IR_NOT_EQUAL) {
        follow_bit(result, a, predicate.opcode == IR_EQUAL);
        result->parts[0] = binary_with(l, IR_XOR, a->bit->parts[0], result->is_opposite);
        return;
    }
    bool is_swapped = predicate.sign[0] == '>';
    for (uint32_t i = 0; i < result->count; i++) {
        lowered x = lane_of(a, i, result->count), y = lane_of(b, i, result->count);
        result->parts[i] =
            wide_compare(l, predicate.opcode, is_swapped ? &y : &x, is_swapped ? &x : &y);
    }
    result->source = describe_binary(l, a->source, predicate.sign, b->source);
}

static void lower_float_cast(lowering *l, LLVMValueRef instruction, LLVMOpcode opcode)
{
    static const ir_float_operation operations[] = {
        [LLVMFPToUI] = IR_FLOAT_TO_UNSIGNED,   [LLVMFPToSI] = IR_FLOAT_TO_SIGNED,
        [LLVMUIToFP] = IR_FLOAT_FROM_UNSIGNED, [LLVMSIToFP] = IR_FLOAT_FROM_SIGNED,
        [LLVMFPTrunc] = IR_FLOAT_RESIZE,       [LLVMFPExt] = IR_FLOAT_RESIZE};
    const lowered *a = operand_of(l, instruction, 0);
    lowered *result = define(l, instruction);
    bool from_integer = opcode == LLVMUIToFP || opcode == LLVMSIToFP;
    bool to_integer = opcode == LLVMFPToUI || opcode == LLVMFPToSI;
    if (a->count != lane_count(instruction) || result->count != a->count ||
        !(from_integer || is_ordinary_float(LLVMGetOperand(instruction, 0))) ||
        !(to_integer || is_ordinary_float(instruction))) {
        lower_unusual_float(l, instruction, operations[opcode], NULL);
        return;
    }
    for (uint32_t i = 0; i < result->count; i++) {
        unsigned width = result->parts[i].width;
        result->parts[i] =
            to_integer
                ? float_to_integer_of(l, a->parts[i], width, opcode == LLVMFPToSI)
                : as_target_rounds(l, instruction,
                                   emit_float(l, operations[opcode], width, &a->parts[i], 1));
    }
    result->source = a->source;
}

void lower_cast(lowering *l, LLVMValueRef instruction, LLVMOpcode opcode)
{
    if (opcode >= LLVMFPToUI && opcode <= LLVMFPExt) {
        lower_float_cast(l, instruction, opcode);
        return;
    }
    const lowered *a = operand_of(l, instruction, 0);
    lowered *result = define(l, instruction);
    result->source = a->source;
    if (opcode == LLVMBitCast) {
        reinterpret(l, a, LLVMTypeOf(LLVMGetOperand(instruction, 0)), result,
                    LLVMTypeOf(instruction));
        return;
    }
    uint32_t lanes = lane_count(instruction);
    unsigned width = total_width(result) / lanes;
    for (uint32_t i = 0; i < lanes; i++) {
        lowered lane = lane_of(a, i, lanes);
        set_lane(result, i, wide_resize(l, &lane, width, opcode == LLVMSExt));
    }
    if (result->count == 1 && (opcode != LLVMSExt || !is_bit(a)))
        follow_bit(result, a, false);
}

void lower_select(lowering *l, LLVMValueRef instruction)
{
    const lowered *condition = operand_of(l, instruction, 0);
    const lowered *a = operand_of(l, instruction, 1), *b = operand_of(l, instruction, 2);
    lowered *result = define(l, instruction);
    for (uint32_t i = 0; i < result->count; i++)
        result->parts[i] = choose(l, condition->parts[i / (result->count / condition->count)],
                                  a->parts[i], b->parts[i]);
}
