/* Arithmetic, comparisons and conversions (ECMA-335 III.1.5). Where an int32 meets a native
 * integer, it is sign-extended. */
#include "front/cil/lower/body.h"
#include "front/cil/lower/buffers.h"

static const char overflow[] = "System.OverflowException";

static const struct {
    const char *symbol;
    ir_opcode if_signed, if_unsigned;
    ir_float_operation on_floats;
} operators[OP_SHR + 1] = {
    [OP_ADD] = {" + ", IR_ADD, IR_ADD, IR_FLOAT_ADD},
    [OP_SUB] = {" - ", IR_SUBTRACT, IR_SUBTRACT, IR_FLOAT_SUBTRACT},
    [OP_MUL] = {" * ", IR_MULTIPLY, IR_MULTIPLY, IR_FLOAT_MULTIPLY},
    [OP_DIV] = {" / ", IR_SIGNED_DIVIDE, IR_UNSIGNED_DIVIDE, IR_FLOAT_DIVIDE},
    [OP_REM] = {" % ", IR_SIGNED_REMAINDER, IR_UNSIGNED_REMAINDER, IR_FLOAT_REMAINDER},
    [OP_AND] = {" & ", IR_AND, IR_AND, 0},
    [OP_OR] = {" | ", IR_OR, IR_OR, 0},
    [OP_XOR] = {" ^ ", IR_XOR, IR_XOR, 0},
    [OP_SHL] = {" << ", IR_SHIFT_LEFT, IR_SHIFT_LEFT, 0},
    [OP_SHR] = {" >> ", IR_ARITHMETIC_SHIFT_RIGHT, IR_LOGICAL_SHIFT_RIGHT, 0},
};

static cil_value floating(ir_operand operand)
{
    return (cil_value){.kind = VALUE_FLOAT, .operand = operand};
}

static ir_operand resize_float(cil_routine *r, ir_operand a, unsigned width)
{
    return cil_float_operation(r, IR_FLOAT_RESIZE, width, a, (ir_operand){0});
}

static ir_operand compare_floats(cil_routine *r, ir_operand a, ir_operand b, unsigned outcomes)
{
    unsigned width = MAX(a.width, b.width);
    a = resize_float(r, a, width);
    b = resize_float(r, b, width);
    ir_operand result = cil_float_operation(r, IR_FLOAT_COMPARE, 1, a, b);
    ir_last_instruction(&r->b)->size = outcomes;
    return result;
}

static ir_operand double_constant(double number)
{
    uint64_t bits;
    memcpy(&bits, &number, sizeof bits);
    return int64(bits);
}

static ir_operand least_of(unsigned width)
{
    return ir_constant(width, (uint64_t)1 << (width - 1));
}

static ir_operand is_least_by_minus_one(cil_routine *r, ir_operand a, ir_operand b)
{
    return cil_binary(r, IR_AND, cil_binary(r, IR_EQUAL, a, least_of(a.width)),
                      cil_equals(r, b, UINT64_MAX));
}

static void check_division(cil_routine *r, ir_operand a, ir_operand b, bool is_signed)
{
    bool is_constant = b.kind == IR_CONSTANT;
    if (!is_constant || !b.value)
        cil_throw_if(r, cil_equals(r, b, 0), "System.DivideByZeroException");
    if (is_signed && (!is_constant || ir_signed(b.value, b.width) == -1))
        cil_throw_if(r, is_least_by_minus_one(r, a, b), overflow);
}

static void check_wide_product(cil_routine *r, ir_operand a, ir_operand b, ir_operand product,
                               bool is_signed)
{
    if (b.kind == IR_CONSTANT && (int64_t)b.value > 0) {
        int64_t factor = (int64_t)b.value;
        ir_operand most = int64(is_signed ? (uint64_t)(INT64_MAX / factor) : UINT64_MAX / b.value);
        cil_throw_if(r, cil_binary(r, is_signed ? IR_SIGNED_LESS : IR_UNSIGNED_LESS, most, a),
                     overflow);
        if (is_signed)
            cil_throw_if(r, cil_binary(r, IR_SIGNED_LESS, a, int64(INT64_MIN / factor)), overflow);
        return;
    }
    uint32_t after = cil_if(r, cil_differs(r, b, 0));
    if (is_signed)
        cil_throw_if(r, is_least_by_minus_one(r, product, b), overflow);
    ir_operand back = cil_binary(r, is_signed ? IR_SIGNED_DIVIDE : IR_UNSIGNED_DIVIDE, product, b);
    cil_throw_if(r, cil_binary(r, IR_NOT_EQUAL, back, a), overflow);
    cil_continue_in(r, after);
}

static void check_overflow(cil_routine *r, ir_opcode opcode, ir_operand a, ir_operand b,
                           ir_operand result, bool is_signed)
{
    ir_builder *builder = &r->b;
    ir_operand wraps;
    if (a.width == 32) {
        ir_operand wide_a = ir_emit_resize(builder, a, 64, is_signed);
        ir_operand exact = cil_binary(r, opcode, wide_a, ir_emit_resize(builder, b, 64, is_signed));
        if (is_signed)
            exact = cil_binary(r, IR_SUBTRACT, exact, int64(INT32_MIN));
        wraps = cil_binary(r, IR_UNSIGNED_LESS, int64(UINT32_MAX), exact);
    } else if (opcode == IR_MULTIPLY) {
        check_wide_product(r, a, b, result, is_signed);
        return;
    } else if (!is_signed) {
        wraps = opcode == IR_ADD ? cil_binary(r, IR_UNSIGNED_LESS, result, a)
                                 : cil_binary(r, IR_UNSIGNED_LESS, a, b);
    } else {
        ir_operand should_fall = opcode == IR_ADD ? cil_binary(r, IR_SIGNED_LESS, b, int64(0))
                                                  : cil_binary(r, IR_SIGNED_LESS, int64(0), b);
        wraps = cil_binary(r, IR_NOT_EQUAL, should_fall, cil_binary(r, IR_SIGNED_LESS, result, a));
    }
    cil_throw_if(r, wraps, overflow);
}

static cil_value binary(cil_routine *r, cil_value left, cil_value right)
{
    const cil_instruction *at = &r->body->at;
    unsigned width = MAX(left.operand.width, right.operand.width);
    if (left.kind == VALUE_FLOAT && right.kind == VALUE_FLOAT && at->operation <= OP_REM) {
        ir_operand a = resize_float(r, left.operand, width);
        return floating(cil_float_operation(r, operators[at->operation].on_floats, width, a,
                                            resize_float(r, right.operand, width)));
    }
    bool is_signed = !(at->flags & OP_UNSIGNED);
    ir_opcode opcode =
        is_signed ? operators[at->operation].if_signed : operators[at->operation].if_unsigned;
    ir_operand a = cil_integer_of(r, left), b = cil_integer_of(r, right);
    width = at->operation >= OP_SHL ? a.width : MAX(a.width, b.width);
    a = ir_emit_resize(&r->b, a, width, true);
    b = ir_emit_resize(&r->b, b, width, true);
    if (at->operation == OP_DIV || at->operation == OP_REM)
        check_division(r, a, b, is_signed);
    cil_value result = cil_integer(cil_binary(r, opcode, a, b));
    if (at->flags & OP_CHECKED)
        check_overflow(r, opcode, a, b, result.operand, is_signed);
    cil_watch_operand(r, left);
    cil_watch_operand(r, right);
    if (at->operation <= OP_SUB || at->operation == OP_AND)
        cil_watch_step(r, a, result.operand);
    if (at->operation == OP_ADD)
        cil_watch_step(r, b, result.operand);
    /* Without brackets, only a sum of sums is sure to read as it is meant. */
    bool is_plain =
        left.text && right.text && !strchr(right.text, ' ') &&
        (!strchr(left.text, ' ') || (at->operation <= OP_SUB && !strpbrk(left.text, "&|^<>")));
    if (is_plain)
        result.text = cil_phrase(r, left.text, operators[at->operation].symbol, right.text);
    return result;
}

static cil_value unary(cil_routine *r, cil_value value)
{
    cil_operation operation = r->body->at.operation;
    if (value.kind == VALUE_FLOAT && operation == OP_NEG)
        return floating(cil_binary(r, IR_XOR, value.operand, least_of(value.operand.width)));
    if (value.kind == VALUE_FLOAT && operation == OP_CKFINITE) {
        uint64_t exponent = value.operand.width == 32 ? 0x7f800000 : (uint64_t)0x7ff << 52;
        ir_operand mask = ir_constant(value.operand.width, exponent);
        cil_throw_if(r, cil_equals(r, cil_binary(r, IR_AND, value.operand, mask), exponent),
                     overflow);
        return value;
    }
    ir_operand a = cil_integer_of(r, value);
    return cil_integer(
        cil_binary(r, IR_SUBTRACT, ir_constant(a.width, operation == OP_NOT ? UINT64_MAX : 0), a));
}

void cil_lower_arithmetic(cil_routine *r)
{
    cil_value right = cil_pop(r);
    if (r->body->at.operation > OP_SHR)
        cil_push(r, unary(r, right));
    else
        cil_push(r, binary(r, cil_pop(r), right));
}

static ir_operand comparable(cil_routine *r, cil_value value, cil_value other)
{
    if (value.kind != VALUE_OBJECT)
        return cil_integer_of(r, value);
    return cil_identity(r, value, other.operand.kind == IR_CONSTANT ? NULL_TESTED : NULL_COMPARED);
}

ir_operand cil_lower_comparison(cil_routine *r, const char **text)
{
    static const char *const symbols[] = {"", " < ", " == ", " <= ", " > ", " != ", " >= "};
    cil_value right = cil_pop(r), left = cil_pop(r);
    unsigned flags = r->body->at.flags, outcomes = flags & (OP_LESS | OP_EQUAL | OP_GREATER);
    /* This is how compilers write `x != null`. */
    if (left.kind == VALUE_OBJECT && outcomes == OP_GREATER)
        outcomes |= OP_LESS;
    *text = cil_phrase(r, left.text, symbols[outcomes / OP_LESS], right.text);
    if (left.kind == VALUE_FLOAT && right.kind == VALUE_FLOAT)
        return compare_floats(r, left.operand, right.operand,
                              (flags & OP_LESS ? IR_FLOAT_IS_LESS : 0) |
                                  (flags & OP_EQUAL ? IR_FLOAT_IS_EQUAL : 0) |
                                  (flags & OP_GREATER ? IR_FLOAT_IS_GREATER : 0) |
                                  (flags & OP_UNSIGNED ? IR_FLOAT_IS_NAN : 0));
    ir_operand a = comparable(r, left, right), b = comparable(r, right, left);
    unsigned width = MAX(a.width, b.width);
    a = ir_emit_resize(&r->b, a, width, true);
    b = ir_emit_resize(&r->b, b, width, true);
    if (outcomes == OP_EQUAL || outcomes == (OP_LESS | OP_GREATER))
        return cil_binary(r, outcomes == OP_EQUAL ? IR_EQUAL : IR_NOT_EQUAL, a, b);
    ir_opcode opcode = flags & OP_UNSIGNED ? IR_UNSIGNED_LESS : IR_SIGNED_LESS;
    if (outcomes & OP_EQUAL)
        opcode = flags & OP_UNSIGNED ? IR_UNSIGNED_LESS_EQUAL : IR_SIGNED_LESS_EQUAL;
    return outcomes & OP_GREATER ? cil_binary(r, opcode, b, a) : cil_binary(r, opcode, a, b);
}

/* `fixed` pins a string, converts it, and adds OffsetToStringData, which the models make 0. */
static ir_operand characters_of(cil_routine *r, cil_value string)
{
    ir_operand data = cil_copy(r, int64(0));
    if (string.type && string.type->element != ELEMENT_STRING)
        cil_refuse(r, "taking the address of a %s as a number is not supported", string.type->name);
    uint32_t after = ir_add_block(&r->b);
    cil_jump_if_null(r, string, NULL_DEREFERENCED, after);
    ir_emit_move(&r->b, data, cil_read(r, string.operand, SEQUENCE_DATA, 64));
    cil_continue_in(r, after);
    return data;
}

static ir_operand float_to_integer(cil_routine *r, ir_operand a, const cil_type *to)
{
    unsigned width = 8 * to->size;
    bool is_signed = cil_is_signed(to);
    if (r->body->at.flags & OP_CHECKED) {
        double half = (double)((uint64_t)1 << (width - 1));
        /* Just below the least 64-bit integer, no double is one less. */
        unsigned below = IR_FLOAT_IS_LESS | (is_signed && width == 64 ? 0 : IR_FLOAT_IS_EQUAL);
        cil_throw_if(r, compare_floats(r, a, double_constant(is_signed ? -half - 1 : -1), below),
                     overflow);
        cil_throw_if(r,
                     compare_floats(r, a, double_constant(is_signed ? half : 2 * half),
                                    IR_FLOAT_IS_GREATER | IR_FLOAT_IS_EQUAL | IR_FLOAT_IS_NAN),
                     overflow);
    }
    ir_float_operation operation =
        is_signed || width < 64 ? IR_FLOAT_TO_SIGNED : IR_FLOAT_TO_UNSIGNED;
    return cil_float_operation(r, operation, width < 32 || (is_signed && width == 32) ? 32 : 64, a,
                               (ir_operand){0});
}

static void check_range(cil_routine *r, ir_operand wide, bool from_signed, const cil_type *to)
{
    unsigned width = 8 * to->size;
    uint64_t most = ir_cut(UINT64_MAX, width - cil_is_signed(to));
    if (from_signed) {
        cil_throw_if(r, cil_binary(r, IR_SIGNED_LESS, wide, int64(cil_is_signed(to) ? ~most : 0)),
                     overflow);
        most = MIN(most, (uint64_t)INT64_MAX);
    }
    cil_throw_if(r,
                 cil_binary(r, from_signed ? IR_SIGNED_LESS : IR_UNSIGNED_LESS, int64(most), wide),
                 overflow);
}

void cil_lower_conversion(cil_routine *r)
{
    const cil_instruction *at = &r->body->at;
    cil_value value = cil_pop(r);
    cil_type *to = cil_operand_type(r);
    cil_watch_operand(r, value);
    if (!cil_require_size(r, to))
        return;
    unsigned width = 8 * to->size;
    if (at->element == ELEMENT_R4 || at->element == ELEMENT_R8) {
        ir_float_operation operation =
            at->flags & OP_UNSIGNED ? IR_FLOAT_FROM_UNSIGNED : IR_FLOAT_FROM_SIGNED;
        cil_push(r, floating(value.kind == VALUE_FLOAT
                                 ? resize_float(r, value.operand, width)
                                 : cil_float_operation(r, operation, width,
                                                       cil_integer_of(r, value), (ir_operand){0})));
        return;
    }
    if (value.type && value.type->element == ELEMENT_BYREF && value.type->target->is_opaque)
        cil_refuse(r, "a pointer to %s needs a layout that no model gives",
                   value.type->target->name);
    ir_operand a = value.kind == VALUE_FLOAT    ? float_to_integer(r, value.operand, to)
                   : value.kind == VALUE_OBJECT ? characters_of(r, value)
                                                : cil_integer_of(r, value);
    bool from_signed = at->flags & OP_CHECKED ? !(at->flags & OP_UNSIGNED) : cil_is_signed(to);
    if (at->flags & OP_CHECKED && value.kind != VALUE_FLOAT)
        check_range(r, ir_emit_resize(&r->b, a, 64, from_signed), from_signed, to);
    a = ir_emit_resize(&r->b, a, width, from_signed);
    cil_value result = cil_integer(ir_emit_resize(&r->b, a, MAX(width, 32), cil_is_signed(to)));
    result.text = value.text;
    cil_push(r, result);
}
