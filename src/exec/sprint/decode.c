/* Decodes a basic block when the sprint first comes to it. Constants become cells, and whatever is
 * unusual about an instruction itself, such as a load of three bytes, makes it a stop. The running
 * loop then has only the values to look at. */
#include "exec/float/compute.h"
#include "exec/machine.h"
#include "exec/sprint/runner.h"
#include "ir/build.h"

static operand decode_operand(sprint *run, const ir_operand *from)
{
    operand result = {.index = from->kind == IR_REGISTER ? from->index : IR_NONE,
                      .width = from->width};
    if (from->kind == IR_CONSTANT)
        result.constant = number_cell(from->value, from->width);
    else if (from->kind == IR_GLOBAL || from->kind == IR_FUNCTION)
        result.constant = cell_of(run, world_operand(run->state->world, from));
    return result;
}

static bool is_word(unsigned width)
{
    return width == 8 || width == 16 || width == 32 || width == 64;
}

static bool is_ordinary(const sprint *run, const ir_instruction *at)
{
    unsigned width = at->result_count ? at->results->width : 0;
    if (is_left_out(run->executor, at))
        return false;
    if (at->opcode <= IR_ARITHMETIC_SHIFT_RIGHT || at->opcode == IR_TRAILING_ZEROS)
        return width == at->operands->width && width == at->operands[at->operand_count - 1].width;
    if (ir_is_comparison(at->opcode))
        return width && at->operands[0].width == at->operands[1].width;
    switch (at->opcode) {
    case IR_FIELD:
    case IR_ELEMENT:
        return width == run->width && width == at->operands[0].width &&
               width == at->operands[1].width;
    case IR_LOAD:
        return is_word(width) && at->operands->width == run->width;
    case IR_STORE:
        return is_word(at->operands[1].width) && at->operands->width == run->width;
    case IR_FLOAT:
        return width && !at->count && !float_may_be_unrounded(at);
    case IR_ALLOCATE:
        return width == run->width && !at->argument_classes;
    case IR_CALL:
        return !at->is_variadic;
    case IR_ZERO_EXTEND:
    case IR_SIGN_EXTEND:
    case IR_TRUNCATE:
    case IR_SELECT:
    case IR_FORGET:
        return width;
    default:
        return true;
    }
}

static bool dies(const ir_instruction *at, uint32_t index)
{
    for (uint32_t i = 0; i < at->dying_count; i++)
        if (at->dying[i] == index)
            return true;
    return false;
}

/* The short way for an address ends no register but its first operand's, and learns no type from
 * its result. */
static bool has_short_way(const sprint *run, const op *o)
{
    if (o->opcode <= IR_TRUNCATE)
        return true;
    if (o->opcode == IR_LOAD || o->opcode == IR_STORE)
        return !run->swaps_bytes;
    return (o->opcode == IR_FIELD || o->opcode == IR_ELEMENT) && !o->result_struct &&
           !dies(o->at, o->result);
}

static op decode(sprint *run, const ir_instruction *at)
{
    op o = {.opcode = is_ordinary(run, at) ? at->opcode : OP_STOP,
            .at = at,
            .a.index = IR_NONE,
            .b.index = IR_NONE};
    o.operands = arena_array(&run->arena, operand, at->operand_count + 1);
    for (uint32_t i = 0; i < at->operand_count; i++)
        o.operands[i] = decode_operand(run, &at->operands[i]);
    if (at->operand_count) {
        o.a = o.operands[0];
        o.b = o.operands[at->operand_count > 1];
    }
    if (at->result_count) {
        o.result = at->results->index;
        o.result_width = at->results->width;
        o.mask = bit_mask(at->results->width);
        o.result_struct = struct_of_register(at->function, o.result);
    }
    o.scale = at->opcode == IR_ELEMENT ? at->size : 1;
    o.is_quick = has_short_way(run, &o);
    o.ends_first_operand = o.a.index != IR_NONE && dies(at, o.a.index);
    return o;
}

op *decode_from(sprint *run, const ir_instruction *first)
{
    op *ops = map_get_pointer(&run->op_by_instruction, first->id);
    if (ops)
        return ops;
    size_t count = (size_t)(ir_terminator(&first->function->blocks[first->block]) - first) + 1;
    ops = arena_array(&run->arena, op, count);
    for (size_t i = 0; i < count; i++)
        ops[i] = decode(run, first + i);
    map_put_pointer(&run->op_by_instruction, first->id, ops);
    vec_push(&run->decoded, ops);
    run->cost += count;
    return ops;
}
