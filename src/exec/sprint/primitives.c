/* The primitives that loops over known values use: copies, fills, the length of a string, and
 * checks that pass. One that fails is left to exec_step, which words the fault. */
#include "exec/sprint/runner.h"

enum { MOST_OPERANDS = 5, OWN_OBJECT = 1 };

static bool are_apart(cell a, uint64_t a_size, cell b, uint64_t b_size)
{
    return a.block != b.block || a.bits + a_size <= b.bits || b.bits + b_size <= a.bits;
}

static bool is_size(const sprint *run, cell value)
{
    return is_number(value) && value.bits <= bit_mask(run->width - 1);
}

static bool passes_check(const sprint *run, cell pointer, cell size, access_kind access)
{
    return is_size(run, size) && (!size.bits || may_access(pointer, size.bits, access));
}

static bool stays_in_member(const sprint *run, const op *o, const cell *args)
{
    cell member = args[0], member_size = args[1], pointer = args[2], size = args[3];
    if (!is_size(run, member_size))
        return false;
    return !member_size.bits ||
           (passes_check(run, pointer, size, o->at->count ? ACCESS_WRITE : ACCESS_READ) &&
            is_address(member) && member.block == pointer.block && member.bits <= pointer.bits &&
            pointer.bits - member.bits + size.bits <= member_size.bits);
}

static bool copy(sprint *run, const cell *args, bool may_overlap)
{
    cell to = args[0], from = args[1], size = args[2];
    if (!is_size(run, size) || !size.bits)
        return is_size(run, size);
    return (may_overlap || are_apart(to, size.bits, from, size.bits)) &&
           copy_range(run, to, from, size.bits);
}

static bool fill(sprint *run, const cell *args)
{
    cell value = args[1], count = args[2], unit = args[3];
    if (!is_number(value) || !is_size(run, count) || !is_number(unit) || unit.bits != 1)
        return false;
    return !count.bits || fill_range(run, args[0], count.bits, (uint8_t)value.bits);
}

static bool change_or_check(sprint *run, const op *o, const cell *args)
{
    switch (o->at->primitive) {
    case IR_PRIMITIVE_COPY:
    case IR_PRIMITIVE_MOVE:
        return copy(run, args, o->at->primitive == IR_PRIMITIVE_MOVE);
    case IR_PRIMITIVE_FILL:
        return fill(run, args);
    case IR_PRIMITIVE_CHECK_READ:
        return passes_check(run, args[0], args[1], ACCESS_READ);
    case IR_PRIMITIVE_CHECK_WRITE:
        return passes_check(run, args[0], args[1], ACCESS_WRITE);
    case IR_PRIMITIVE_CHECK_MEMBER:
        return stays_in_member(run, o, args);
    case IR_PRIMITIVE_CHECK_DISJOINT:
        return passes_check(run, args[0], args[1], ACCESS_READ) &&
               passes_check(run, args[2], args[3], ACCESS_READ) &&
               are_apart(args[0], args[1].bits, args[2], args[3].bits);
    case IR_PRIMITIVE_ASSUME:
        return is_number(args[0]) && args[0].bits;
    case IR_PRIMITIVE_CHECK_INITIALISED:
    case IR_PRIMITIVE_KEEP_APART:
        return true;
    default:
        return false;
    }
}

static bool answer_question(sprint *run, const op *o, const cell *args, uint64_t *result)
{
    switch (o->at->primitive) {
    case IR_PRIMITIVE_IS_CONSTANT:
        *result = is_number(args[0]);
        return true;
    case IR_PRIMITIVE_IS_KNOWN:
        *result = args[0].bits != 0;
        return is_number(args[0]);
    case IR_PRIMITIVE_IS_PROOF:
    case IR_PRIMITIVE_MAY_COPY:
        *result = false;
        return true;
    case IR_PRIMITIVE_TARGET:
        *result = is_address(args[0]) ? OWN_OBJECT : 0;
        return !is_address(args[0]) || args[0].block->readable;
    case IR_PRIMITIVE_SKIP_NONZERO:
        return is_number(args[1]) && is_number(args[2]) && args[2].bits == 1 &&
               count_nonzero(run, args[0], args[1].bits & bit_mask(run->width), result);
    default:
        return false;
    }
}

bool compute_primitive(sprint *run, const op *o, cell *result)
{
    cell args[MOST_OPERANDS] = {0};
    for (uint32_t i = 0; i < MIN(o->at->operand_count, MOST_OPERANDS); i++) {
        args[i] = operand_cell(run->registers, &o->operands[i]);
        if ((!is_number(args[i]) && !is_address(args[i])) ||
            !has_width(run, args[i], o->operands[i].width))
            return false;
    }
    uint64_t bits = 0;
    if (!answer_question(run, o, args, &bits))
        return change_or_check(run, o, args);
    if (o->at->result_count)
        *result = number_cell(bits, o->at->results->width);
    return true;
}
