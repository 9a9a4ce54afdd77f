/* Arithmetic, comparisons and the check of an index. A result that may wrap round is any number. */
#include "front/cil/modular/prover.h"

typedef struct range {
    wide low, high;
} range;

static const range any_range = {(wide)INT64_MIN - 1, (wide)INT64_MAX + 1};

static range product(const value *x, const value *y)
{
    wide corners[] = {(wide)x->low * y->low, (wide)x->low * y->high, (wide)x->high * y->low,
                      (wide)x->high * y->high};
    range r = {corners[0], corners[0]};
    for (size_t i = 1; i < COUNT_OF(corners); i++)
        r = (range){MIN(r.low, corners[i]), MAX(r.high, corners[i])};
    return r;
}

static range shifted(const cil_instruction *at, const value *x, const value *y)
{
    int64_t width = x->sort == SORT_INT32 ? 32 : 64, count = y->low & (width - 1);
    if (y->low != y->high)
        return at->operation == OP_SHR && x->low >= 0 ? (range){0, x->high} : any_range;
    if (at->operation == OP_SHL)
        return (range){x->low * ((wide)1 << count), x->high * ((wide)1 << count)};
    if (at->flags & OP_UNSIGNED && x->low < 0)
        return (range){0, ((wide)1 << (width - count)) - 1};
    return (range){x->low >> count, x->high >> count};
}

static range bitwise(cil_operation operation, const value *x, const value *y)
{
    if (operation == OP_AND && (x->low >= 0 || y->low >= 0))
        return (range){0,
                       MIN(x->low >= 0 ? x->high : INT64_MAX, y->low >= 0 ? y->high : INT64_MAX)};
    if (x->low < 0 || y->low < 0)
        return any_range;
    wide mask = 0;
    while (mask < x->high || mask < y->high)
        mask = 2 * mask + 1;
    return (range){operation == OP_OR ? MAX(x->low, y->low) : 0, mask};
}

static range result_range(const activation *a, symbol left, symbol right)
{
    const value *x = value_at(a, left), *y = value_at(a, right);
    bool is_unsigned = a->at.flags & OP_UNSIGNED;
    switch (a->at.operation) {
    case OP_ADD:
        return (range){(wide)x->low + y->low, (wide)x->high + y->high};
    case OP_SUB:
        return (range){-scene_most(&a->s, right, left), scene_most(&a->s, left, right)};
    case OP_MUL:
        return product(x, y);
    case OP_DIV:
        return x->low >= 0 && y->low > 0 ? (range){x->low / y->high, x->high / y->low} : any_range;
    case OP_REM:
        if (y->low < 0 || !y->high)
            return any_range;
        return (range){x->low >= 0 || is_unsigned ? 0 : 1 - y->high, y->high - 1};
    case OP_SHL:
    case OP_SHR:
        return shifted(&a->at, x, y);
    default:
        return bitwise(a->at.operation, x, y);
    }
}

static bool is_doubling(const activation *a, symbol left, symbol right)
{
    const value *x = value_at(a, left), *y = value_at(a, right);
    if (x->sort != SORT_INT32 || y->sort != SORT_INT32 || x->low < 0 || y->low < 0)
        return false;
    if (a->at.operation == OP_SHL)
        return y->low == 1 && y->high == 1 && x->low != x->high;
    return a->at.operation == OP_MUL &&
           ((x->low == 2 && x->high == 2) || (y->low == 2 && y->high == 2 && x->low != x->high));
}

/* That is how arrays grow: the new length is larger than the old one, or it is negative. */
static void double_or_wrap(activation *a, symbol half)
{
    scene wrapped = scene_copy(&a->s);
    symbol negative = scene_add_number(&wrapped, SORT_INT32, INT32_MIN, -1);
    vec_push(&wrapped.slots, negative);
    if (scene_assume_range(&wrapped, half, INT32_MAX / 2 + 1, INT32_MAX))
        go_to(a, &wrapped, a->at.next);
    scene_free(&wrapped);
    symbol whole = scene_add_number(&a->s, SORT_INT32, 0, INT32_MAX);
    push(a, whole);
    if (scene_assume_range(&a->s, half, 0, INT32_MAX / 2) &&
        scene_assume(&a->s, half, whole, -(wide)value_at(a, half)->low))
        go_to(a, &a->s, a->at.next);
    a->has_ended = true;
}

static void relate_result(activation *a, symbol result, symbol left, symbol right)
{
    scene *s = &a->s;
    value x = *value_of(s, left), y = *value_of(s, right);
    cil_operation operation = a->at.operation;
    if (operation == OP_ADD) {
        scene_assume(s, result, left, y.high);
        scene_assume(s, left, result, -(wide)y.low);
        scene_assume(s, result, right, x.high);
        scene_assume(s, right, result, -(wide)x.low);
    } else if (operation == OP_SUB) {
        scene_assume(s, result, left, -(wide)y.low);
        scene_assume(s, left, result, y.high);
    } else if (is_doubling(a, left, right)) {
        scene_assume(s, x.low == x.high ? right : left, result,
                     -(wide)(x.low == x.high ? y.low : x.low));
    } else if (operation == OP_REM) {
        scene_assume(s, result, right, -1);
    } else if (x.low >= 0 && (operation == OP_DIV || operation == OP_SHR || operation == OP_AND)) {
        scene_assume(s, result, left, 0);
    }
}

static bool require_number(activation *a, symbol operand)
{
    if (value_at(a, operand)->sort > SORT_INT64)
        give_up(a->p, "an address is used as a number");
    return is_integer(value_at(a, operand));
}

void step_arithmetic(activation *a)
{
    cil_operation operation = a->at.operation;
    bool is_unary = operation >= OP_NEG;
    symbol right = pop(a), left = is_unary ? right : pop(a);
    if (a->at.flags & OP_CHECKED || operation == OP_DIV || operation == OP_REM ||
        operation == OP_CKFINITE)
        may_throw(a);
    bool is_whole = require_number(a, left);
    if (!require_number(a, right) || !is_whole) {
        push(a, scene_add(&a->s, (value){0}));
        return;
    }
    scene_tighten_range(&a->s, left);
    scene_tighten_range(&a->s, right);
    const value *x = value_at(a, left);
    bool is_shift = operation == OP_SHL || operation == OP_SHR;
    sort sort = is_shift ? x->sort : MAX(x->sort, value_at(a, right)->sort);
    wide step = operation == OP_NOT;
    range r = is_unary ? (range){-(wide)x->high - step, -(wide)x->low - step}
                       : result_range(a, left, right);
    if (is_doubling(a, left, right) && r.high > INT32_MAX) {
        double_or_wrap(a, value_at(a, left)->low == value_at(a, left)->high ? right : left);
        return;
    }
    symbol result = scene_add_number(&a->s, sort, r.low, r.high);
    if (!is_unary && value_at(a, result)->low == r.low && value_at(a, result)->high == r.high)
        relate_result(a, result, left, right);
    push(a, result);
}

void step_conversion(activation *a)
{
    symbol given = pop(a);
    cil_element to = a->at.element;
    symbol result = any_value(a->p, &a->s, cil_primitive(a->world, to), NEVER_NULL);
    if (a->at.flags & OP_CHECKED)
        may_throw(a);
    push(a, result);
    const value *x = value_at(a, given), *y = value_at(a, result);
    if (!require_number(a, given) || !is_integer(y))
        return;
    bool may_extend_by_zeroes = x->sort < y->sort && x->low < 0 &&
                                (to == ELEMENT_U8 || to == ELEMENT_U || a->at.flags & OP_UNSIGNED);
    if (may_extend_by_zeroes)
        scene_assume_range(&a->s, result, 0, UINT32_MAX);
    else if (y->low <= x->low && x->high <= y->high)
        scene_assume_equal(&a->s, result, given);
}

static bool assume_different(scene *s, symbol a, symbol b)
{
    if (scene_most(s, a, b) <= 0)
        return scene_assume(s, a, b, -1);
    return scene_most(s, b, a) > 0 || scene_assume(s, b, a, -1);
}

static bool assume_below(scene *s, symbol a, symbol b, bool or_equal, bool is_unsigned)
{
    if (is_unsigned && value_of(s, b)->low < 0)
        return or_equal || assume_different(s, b, 0);
    return (!is_unsigned || scene_assume(s, 0, a, 0)) && scene_assume(s, a, b, or_equal ? 0 : -1);
}

/* `cgt.un` with null is how `!= null` is written. */
static bool assume_identity(prover *p, scene *s, symbol a, symbol b, unsigned outcomes)
{
    if (value_of(s, a)->is_null && !value_of(s, b)->is_null)
        return outcomes & OP_EQUAL && outcomes != OP_EQUAL
                   ? true
                   : assume_null(p, s, b, outcomes == OP_EQUAL);
    return !value_of(s, b)->is_null || assume_null(p, s, a, outcomes & OP_EQUAL);
}

bool assume_comparison(prover *p, scene *s, symbol left, symbol right, unsigned flags, bool holds)
{
    unsigned outcomes = (holds ? flags : ~flags) & (OP_LESS | OP_EQUAL | OP_GREATER);
    const value *x = value_of(s, left), *y = value_of(s, right);
    if (x->sort == SORT_OBJECT && y->sort == SORT_OBJECT)
        return assume_identity(p, s, left, right, outcomes);
    if (!is_integer(x) || !is_integer(y) || (x->sort != y->sort && MIN(x->low, y->low) < 0))
        return true;
    if (outcomes == OP_EQUAL)
        return scene_assume_equal(s, left, right);
    if (outcomes == (OP_LESS | OP_GREATER))
        return assume_different(s, left, right);
    bool is_less = outcomes & OP_LESS;
    return assume_below(s, is_less ? left : right, is_less ? right : left, outcomes & OP_EQUAL,
                        flags & OP_UNSIGNED);
}

bool assume_truth(prover *p, scene *s, symbol tested, bool holds)
{
    const value *v = value_of(s, tested);
    if (v->sort == SORT_OBJECT)
        return assume_null(p, s, tested, !holds);
    return !is_integer(v) ||
           (holds ? assume_different(s, tested, 0) : scene_assume_equal(s, tested, 0));
}

void check_index(activation *a, symbol sequence, symbol index)
{
    const value *i = value_at(a, index);
    if (!is_integer(i) || i->low < 0 || scene_most(&a->s, index, sequence) >= 0)
        may_fault(a->p, "an index may be out of bounds");
    /* Nothing follows an index that is sure to be wrong, so any scene will do then. */
    if (is_integer(i) && scene_assume(&a->s, 0, index, 0))
        scene_assume(&a->s, index, sequence, -1);
}

symbol length_of(scene *s, symbol sequence, sort sort)
{
    symbol length = scene_add_number(s, sort, 0, INT32_MAX);
    scene_assume_equal(s, length, sequence);
    return length;
}
