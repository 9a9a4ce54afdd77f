/* The bare calling convention of routine.h: the guard goes in first, and the exception comes out
 * first. A helper is a routine that never throws, so its callers need no more than that. */
#include "front/cil/lower/runtime.h"

void cil_append(operand_vector *all, const ir_operand *items, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++)
        vec_push(all, items[i]);
}

ir_operand cil_emit_call(cil_routine *r, ir_operand callee, ir_operand guard,
                         operand_list arguments, operand_list parts)
{
    operand_vector operands = {0}, results = {0};
    cil_append(&operands, (ir_operand[]){callee, guard}, 2);
    cil_append(&operands, arguments.items, arguments.count);
    ir_operand exception = ir_add_temporary(&r->b, 64);
    vec_push(&results, exception);
    cil_append(&results, parts.items, parts.count);
    ir_emit(&r->b, IR_CALL, results.items, results.count, operands.items, operands.count);
    vec_free(&operands);
    vec_free(&results);
    return exception;
}

ir_operand cil_call_helper(cil_routine *r, ir_operand callee, operand_list arguments,
                           unsigned width)
{
    ir_operand result = width ? ir_add_temporary(&r->b, width) : (ir_operand){0};
    cil_emit_call(r, callee, r->guard, arguments, (operand_list){&result, width != 0});
    return result;
}

void cil_return_operand(cil_routine *r, ir_operand operand)
{
    ir_emit_return(&r->b, (ir_operand[]){int64(0), operand}, operand.kind ? 2 : 1);
}
