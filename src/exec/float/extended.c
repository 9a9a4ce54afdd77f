/* A long double is its low 64 bits and the rest: 16 in x87's format, 64 in IEEE's of 128 bits. The
 * host computes with the one of them that it has. */
#include "exec/float/extended.h"

#include "exec/float/compute.h"

#include <float.h>
#include <math.h>

enum { HIGH_WIDTH = LDBL_MANT_DIG == 64 ? 16 : LDBL_MANT_DIG == 113 ? 64 : 0 };

static const struct {
    const char *name;
    long double (*unary)(long double);
    long double (*binary)(long double, long double);
} functions[] = {
    {"fabs", fabsl, NULL},   {"ceil", ceill, NULL},   {"floor", floorl, NULL},
    {"trunc", truncl, NULL}, {"round", roundl, NULL}, {"rint", rintl, NULL},
    {"sqrt", sqrtl, NULL},   {"exp", expl, NULL},     {"log", logl, NULL},
    {"log2", log2l, NULL},   {"log10", log10l, NULL}, {"pow", NULL, powl},
    {"fmin", NULL, fminl},   {"fmax", NULL, fmaxl},   {"fmod", NULL, fmodl},
};

static long double operand_at(const ir_instruction *at, const uint64_t *operands, size_t index)
{
    long double value = 0;
    if (at->count & IR_TAKES_EXTENDED)
        memcpy(&value, operands + 2 * index, sizeof(uint64_t) + HIGH_WIDTH / 8);
    else if (at->float_operation == IR_FLOAT_FROM_SIGNED)
        value = signed_value(operands[0], at->operands->width);
    else if (at->float_operation == IR_FLOAT_FROM_UNSIGNED)
        value = operands[0];
    else
        value = float_from_bits(operands[0], at->operands->width);
    return value;
}

static bool apply(const ir_instruction *at, long double *a, long double b)
{
    const long double results[] = {[IR_FLOAT_ADD] = *a + b,
                                   [IR_FLOAT_SUBTRACT] = *a - b,
                                   [IR_FLOAT_MULTIPLY] = *a * b,
                                   [IR_FLOAT_DIVIDE] = *a / b,
                                   [IR_FLOAT_REMAINDER] = fmodl(*a, b)};
    if (at->float_operation < COUNT_OF(results))
        *a = results[at->float_operation];
    for (size_t i = 0; at->float_operation == IR_FLOAT_FUNCTION && i < COUNT_OF(functions); i++)
        if (strcmp(functions[i].name, at->text) == 0) {
            *a = functions[i].unary ? functions[i].unary(*a) : functions[i].binary(*a, b);
            return true;
        }
    return at->float_operation != IR_FLOAT_FUNCTION;
}

static bool to_integer(const ir_instruction *at, long double a, uint64_t *result)
{
    range fitting = range_of_width(at->results->width, at->float_operation == IR_FLOAT_TO_SIGNED);
    if (!(truncl(a) >= (long double)fitting.low && truncl(a) <= (long double)fitting.high))
        return false;
    *result = (uint64_t)(wide)a;
    return true;
}

bool float_fold_extended(const ir_instruction *at, const uint64_t *operands, uint64_t *result)
{
    unsigned width = at->results->width;
    if (!(at->count & (HIGH_WIDTH == 16 ? IR_EXTENDED_IS_X87 : IR_EXTENDED_IS_QUADRUPLE)) ||
        !HIGH_WIDTH)
        return false;
    long double a = operand_at(at, operands, 0);
    long double b = at->operand_count == 4 ? operand_at(at, operands, 1) : a;
    if (at->float_operation == IR_FLOAT_TO_SIGNED || at->float_operation == IR_FLOAT_TO_UNSIGNED)
        return to_integer(at, a, result);
    if (at->float_operation == IR_FLOAT_COMPARE) {
        *result = (float_order(isunordered(a, b) ? NAN : (double)(a > b), a < b) & at->size) != 0;
        return true;
    }
    if (!apply(at, &a, b))
        return false;
    uint64_t parts[2] = {0};
    memcpy(parts, &a, sizeof(uint64_t) + HIGH_WIDTH / 8);
    if (at->count & (IR_GIVES_LOW_PART | IR_GIVES_HIGH_PART))
        *result = parts[(at->count & IR_GIVES_HIGH_PART) != 0];
    else
        *result = float_to_bits(width == 32 ? (float)a : (double)a, width);
    return true;
}
