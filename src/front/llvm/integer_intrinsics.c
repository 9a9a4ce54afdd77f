/* Built-in functions on integers, written out exactly in the IR's operators. */
#include "front/llvm/lower.h"

static ir_operand is_negative(lowering *l, ir_operand a)
{
    return binary_with(l, IR_SIGNED_LESS, a, 0);
}

static ir_operand shift_right(lowering *l, ir_operand a, uint64_t count)
{
    return binary_with(l, IR_LOGICAL_SHIFT_RIGHT, a, count);
}

/* Adds neighbouring runs of bits, twice as long in each round. */
static ir_operand count_ones(lowering *l, ir_operand a)
{
    for (unsigned run = 1; run < a.width; run *= 2) {
        uint64_t mask = UINT64_MAX / (((uint64_t)1 << run) + 1);
        ir_operand low = binary_with(l, IR_AND, a, mask);
        a = binary(l, IR_ADD, low, binary_with(l, IR_AND, shift_right(l, a, run), mask));
    }
    return a;
}

/* Leading zeros are a chain of choices among constants, which keeps the result's range and its
 * relation to the number plain to see. */
ir_operand count_zeros(lowering *l, ir_operand a, bool is_leading)
{
    if (!is_leading && a.kind == IR_CONSTANT)
        return ir_constant(a.width, a.value ? (uint64_t)__builtin_ctzll(a.value) : a.width);
    ir_operand count =
        is_leading ? ir_constant(a.width, 0) : ir_add_temporary(&l->builder, a.width);
    if (!is_leading)
        ir_emit(&l->builder, IR_TRAILING_ZEROS, &count, 1, &a, 1);
    for (unsigned n = 1; is_leading && n <= a.width; n++) {
        ir_operand has_n = binary_with(l, IR_UNSIGNED_LESS, a, (uint64_t)1 << (a.width - n));
        count = choose(l, has_n, ir_constant(a.width, n), count);
    }
    return count;
}

static ir_operand reverse(lowering *l, ir_operand a, unsigned unit)
{
    ir_operand result = ir_constant(a.width, 0);
    for (unsigned at = 0; at + unit <= a.width; at += unit) {
        ir_operand piece = binary_with(l, IR_AND, shift_right(l, a, at), ir_cut(UINT64_MAX, unit));
        result =
            binary(l, IR_OR, result, binary_with(l, IR_SHIFT_LEFT, piece, a.width - unit - at));
    }
    return result;
}

static ir_operand funnel_shift(lowering *l, const ir_operand *operands, bool is_left)
{
    unsigned width = operands[0].width;
    ir_operand count = binary_with(l, IR_UNSIGNED_REMAINDER, operands[2], width);
    ir_operand rest = binary(l, IR_SUBTRACT, ir_constant(width, width), count);
    ir_operand high = binary(l, IR_SHIFT_LEFT, operands[0], is_left ? count : rest);
    ir_operand low = binary(l, IR_LOGICAL_SHIFT_RIGHT, operands[1], is_left ? rest : count);
    ir_operand both = binary(l, IR_OR, high, low);
    return choose(l, binary_with(l, IR_EQUAL, count, 0), operands[!is_left], both);
}

/* The name begins as in "sadd" or "umul". */
static ir_opcode checked_opcode(const char *name)
{
    return name[1] == 'a' ? IR_ADD : name[1] == 's' ? IR_SUBTRACT : IR_MULTIPLY;
}

static ir_operand overflows(lowering *l, const char *name, const lowered *a, const lowered *b,
                            const lowered *result)
{
    ir_opcode opcode = checked_opcode(name);
    bool is_signed = name[0] == 's';
    if (opcode != IR_MULTIPLY && !is_signed)
        return wide_compare(l, IR_UNSIGNED_LESS, opcode == IR_ADD ? result : a, b);
    if (opcode != IR_MULTIPLY) {
        ir_operand is_less = opcode == IR_ADD ? wide_compare(l, IR_SIGNED_LESS, result, a)
                                              : wide_compare(l, IR_SIGNED_LESS, a, result);
        return binary(l, IR_XOR, is_less, is_negative(l, b->parts[b->count - 1]));
    }
    if (!is_signed && a->count == 1) {
        bool is_swapped = a->parts[0].kind == IR_CONSTANT;
        ir_operand x = (is_swapped ? b : a)->parts[0], y = (is_swapped ? a : b)->parts[0];
        y = choose(l, binary_with(l, IR_EQUAL, y, 0), ir_constant(y.width, 1), y);
        return binary(l, IR_UNSIGNED_LESS,
                      binary(l, IR_UNSIGNED_DIVIDE, ir_constant(y.width, UINT64_MAX), y), x);
    }
    unsigned width = 2 * total_width(a);
    const lowered *x = wide_resize(l, a, width, is_signed),
                  *y = wide_resize(l, b, width, is_signed);
    const lowered *exact = wide_binary(l, IR_MULTIPLY, x, y);
    return wide_compare(l, IR_NOT_EQUAL, exact, wide_resize(l, result, width, is_signed));
}

static ir_operand saturate(lowering *l, const char *name, ir_operand *operands)
{
    lowered a = {.parts = operands, .count = 1}, b = {.parts = operands + 1, .count = 1};
    unsigned width = operands[0].width;
    const lowered *result = wide_binary(l, checked_opcode(name), &a, &b);
    ir_operand limit = ir_constant(width, checked_opcode(name) == IR_ADD ? UINT64_MAX : 0);
    uint64_t lowest = ir_cut(UINT64_MAX, width) / 2 + 1;
    if (name[0] == 's')
        limit = choose(l, is_negative(l, operands[0]), ir_constant(width, lowest),
                       ir_constant(width, lowest - 1));
    return choose(l, overflows(l, name, &a, &b, result), limit, result->parts[0]);
}

static ir_operand apply(lowering *l, const char *name, ir_operand *operands)
{
    ir_operand a = operands[0];
    if (is_listed(name, "ctpop"))
        return count_ones(l, a);
    if (is_listed(name, "ctlz cttz"))
        return count_zeros(l, a, name[2] == 'l');
    if (is_listed(name, "bswap bitreverse"))
        return reverse(l, a, name[1] == 's' ? 8 : 1);
    if (is_listed(name, "fshl fshr"))
        return funnel_shift(l, operands, name[3] == 'l');
    if (strstr(name, ".sat"))
        return saturate(l, name, operands);
    if (is_listed(name, "abs")) {
        ir_operand negated = binary(l, IR_SUBTRACT, ir_constant(a.width, 0), a);
        return choose(l, is_negative(l, a), negated, a);
    }
    bool is_maximum = name[2] == 'a';
    ir_operand is_less =
        binary(l, name[0] == 's' ? IR_SIGNED_LESS : IR_UNSIGNED_LESS, a, operands[1]);
    return choose(l, is_less, operands[is_maximum], operands[!is_maximum]);
}

bool lower_integer_intrinsic(lowering *l, LLVMValueRef call, const char *name)
{
    enum { MOST_OPERANDS = 3 };
    bool is_checked = strstr(name, ".with.overflow");
    if (!is_checked && !is_listed(name, "ctpop ctlz cttz bswap bitreverse fshl fshr abs smin smax "
                                        "umin umax sadd.sat ssub.sat uadd.sat usub.sat"))
        return false;
    LLVMTypeRef type = LLVMTypeOf(LLVMGetOperand(call, 0));
    bool is_vector = LLVMGetTypeKind(type) == LLVMVectorTypeKind;
    const lowered *a = operand_of(l, call, 0);
    if (is_checked ? is_vector : a->count != (is_vector ? LLVMGetVectorSize(type) : 1))
        return false;
    lowered *result = define(l, call);
    if (is_checked) {
        const lowered *b = operand_of(l, call, 1);
        const lowered *wrapped = wide_binary(l, checked_opcode(name), a, b);
        memcpy(result->parts, wrapped->parts, a->count * sizeof *a->parts);
        result->parts[a->count] = overflows(l, name, a, b, wrapped);
        return true;
    }
    for (uint32_t lane = 0; lane < result->count; lane++) {
        ir_operand operands[MOST_OPERANDS] = {0};
        for (unsigned i = 0; i < MIN(LLVMGetNumArgOperands(call), MOST_OPERANDS); i++) {
            const lowered *operand = operand_of(l, call, i);
            operands[i] = operand->parts[lane < operand->count ? lane : 0];
        }
        result->parts[lane] = apply(l, name, operands);
    }
    return true;
}
