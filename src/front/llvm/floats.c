/* Conversions of floats to integers, and the built-in functions on floats. The executor computes
 * the functions of libm by name, so LLVM's intrinsics and the models' calls both come down to one
 * IR_FLOAT instruction for each lane. */
#include "front/llvm/lower.h"

enum { MOST_OPERANDS = 3 };

/* Processors convert to 32 or 64 bits, and x86 only to signed numbers. */
ir_operand float_to_integer_of(lowering *l, ir_operand a, unsigned width, bool is_signed)
{
    static const ir_float_overflow overflows[] = {[PROCESSOR_X86] = IR_OVERFLOW_AS_ON_X86,
                                                  [PROCESSOR_ARM] = IR_OVERFLOW_AS_ON_ARM,
                                                  [PROCESSOR_RISCV] = IR_OVERFLOW_AS_ON_RISCV,
                                                  [PROCESSOR_OTHER] = IR_OVERFLOW_IS_UNKNOWN};
    ir_float_overflow overflow = overflows[l->linker->target.family];
    unsigned converted = width <= 32 ? 32 : 64;
    if (overflow == IR_OVERFLOW_AS_ON_X86 && !is_signed && width < 64) {
        converted = width < 32 ? 32 : 64;
        is_signed = true;
    } else if (overflow != IR_OVERFLOW_AS_ON_X86 && (width < 32 || l->pointer_width == 32)) {
        /* Here compilers and their libraries for software floats differ. */
        overflow = IR_OVERFLOW_IS_UNKNOWN;
    }
    ir_operand result =
        emit_float(l, is_signed ? IR_FLOAT_TO_SIGNED : IR_FLOAT_TO_UNSIGNED, converted, &a, 1);
    ir_last_instruction(&l->builder)->size = overflow;
    return resize(l, result, width);
}

static ir_operand infinity(unsigned width)
{
    return ir_constant(width, width == 32 ? UINT64_C(0xff) << 23 : UINT64_C(0x7ff) << 52);
}

/* The classes are runs of bit patterns: zero, subnormal, normal, infinite, signalling and quiet
 * NaN. LLVM's mask has the NaNs in bits 0 and 1, and then the classes from -infinity to +infinity.
 */
static ir_operand has_bits_of_classes(lowering *l, ir_operand bits, uint64_t mask)
{
    uint64_t sign = (uint64_t)1 << (bits.width == 32 ? 31 : 63);
    uint64_t normal = (uint64_t)1 << (bits.width == 32 ? 23 : 52), infinite = sign - normal;
    const uint64_t starts[] = {0, 1, normal, infinite, infinite + 1, infinite + normal / 2, sign};
    static const unsigned positions[2][6] = {{6, 7, 8, 9, 0, 1}, {5, 4, 3, 2, 0, 1}};
    ir_operand result = ir_constant(1, 0);
    for (unsigned negative = 0; negative < 2; negative++)
        for (unsigned i = 0; i < 6; i++) {
            if (!(mask >> positions[negative][i] & 1))
                continue;
            ir_operand rank = binary_with(l, IR_SUBTRACT, bits, starts[i] + negative * sign);
            result = binary(l, IR_OR, result,
                            binary_with(l, IR_UNSIGNED_LESS, rank, starts[i + 1] - starts[i]));
        }
    return result;
}

/* The usual tests are comparisons, which narrow the number's range. */
static ir_operand is_in_classes(lowering *l, ir_operand a, uint64_t mask)
{
    enum { NANS = 0x3, INFINITIES = 0x204, FINITE_NUMBERS = 0x1f8 };
    if (mask == NANS)
        return float_comparison(l, IR_FLOAT_IS_NAN, a, a);
    if (mask != INFINITIES && mask != FINITE_NUMBERS)
        return has_bits_of_classes(l, a, mask);
    return float_comparison(l, mask == INFINITIES ? IR_FLOAT_IS_EQUAL : IR_FLOAT_IS_LESS,
                            float_function_call(l, "fabs", &a, 1), infinity(a.width));
}

static const char *name_in_libm(const char *name)
{
    return is_listed(name, "minnum")                ? "fmin"
           : is_listed(name, "maxnum")              ? "fmax"
           : is_listed(name, "nearbyint roundeven") ? "rint"
                                                    : name;
}

static ir_operand apply(lowering *l, LLVMValueRef call, const char *name, ir_operand *operands,
                        uint32_t count, unsigned width)
{
    if (is_listed(name, "is.fpclass"))
        return is_in_classes(l, operands[0], operands[1].value);
    if (is_listed(name, "fmuladd")) {
        ir_operand product = as_target_rounds(
            l, call, float_operation(l, IR_FLOAT_MULTIPLY, operands[0], operands[1]));
        return as_target_rounds(l, call, float_operation(l, IR_FLOAT_ADD, product, operands[2]));
    }
    if (is_listed(name, "lround llround lrint llrint"))
        return float_to_integer_of(l, float_function_call(l, name + strspn(name, "l"), operands, 1),
                                   width, true);
    if (is_listed(name, "ldexp"))
        operands[1] = emit_float(l, IR_FLOAT_FROM_SIGNED, width, &operands[1], 1);
    return float_function_call(l, name_in_libm(name), operands, count);
}

bool lower_float_intrinsic(lowering *l, LLVMValueRef call, const char *name)
{
    if (!is_listed(name, "fabs copysign fmuladd fma is.fpclass ceil floor trunc round roundeven "
                         "rint nearbyint lround llround lrint llrint sqrt pow minnum maxnum ldexp "
                         "exp exp2 exp10 log log2 log10 sin cos tan asin acos atan sinh cosh tanh"))
        return false;
    if (!is_ordinary_float(LLVMGetOperand(call, 0))) {
        lower_unusual_float(l, call, IR_FLOAT_FUNCTION, name_in_libm(name));
        return true;
    }
    uint32_t count = MIN(LLVMGetNumArgOperands(call), MOST_OPERANDS);
    lowered *result = define(l, call);
    for (uint32_t lane = 0; lane < result->count; lane++) {
        ir_operand operands[MOST_OPERANDS] = {0};
        for (uint32_t i = 0; i < count; i++) {
            const lowered *operand = operand_of(l, call, i);
            operands[i] = operand->parts[lane < operand->count ? lane : 0];
        }
        result->parts[lane] = apply(l, call, name, operands, count, result->parts[lane].width);
    }
    return true;
}

/* The models declare __memprove_float_NAME for singles, and so for double and extended. */
bool lower_float_call(lowering *l, LLVMValueRef call, const char *name)
{
    if (!l->builder.function->is_model || !LLVMGetNumArgOperands(call) ||
        !(has_prefix(name, "__memprove_float_") || has_prefix(name, "__memprove_double_") ||
          has_prefix(name, "__memprove_extended_")))
        return false;
    if (!is_ordinary_float(call)) {
        lower_unusual_float(l, call, IR_FLOAT_FUNCTION, strrchr(name, '_') + 1);
        return true;
    }
    ir_operand operands[MOST_OPERANDS];
    uint32_t count = MIN(LLVMGetNumArgOperands(call), MOST_OPERANDS);
    for (uint32_t i = 0; i < count; i++)
        operands[i] = scalar_of(l, call, i);
    define_scalar(l, call, float_function_call(l, strrchr(name, '_') + 1, operands, count));
    return true;
}
