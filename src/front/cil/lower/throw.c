/* Throws exceptions. One travels in the routine's exception register, to the innermost clause that
 * protects the current instruction, or else out of the routine as its first result. */
#include "front/cil/lower/body.h"

ir_operand cil_exception_register(cil_routine *r)
{
    if (!r->exception.kind)
        r->exception = ir_add_temporary(&r->b, 64);
    return r->exception;
}

static uint32_t escape_block(cil_routine *r)
{
    if (!r->escape) {
        uint32_t current = r->b.block;
        ir_operand exception = cil_exception_register(r);
        r->b.block = r->escape = ir_add_block(&r->b);
        ir_emit_return(&r->b, &exception, 1);
        r->b.block = current;
    }
    return r->escape;
}

ir_operand cil_current_guard(cil_routine *r)
{
    const method_body *body = r->body;
    unsigned own = 0;
    for (uint32_t i = 0; body && body->handlers && i < body->code.clause_count; i++)
        if (cil_protects(&body->code.clauses[i], body->at.offset) ||
            cil_filters(&body->code.clauses[i], body->at.offset))
            own |= body->handlers[i].guard;
    return own ? cil_binary(r, IR_OR, r->guard, int8(own)) : r->guard;
}

uint32_t cil_unwind_from(cil_routine *r, uint32_t offset, uint32_t first_clause)
{
    method_body *body = r->body;
    for (uint32_t i = first_clause; body && body->handlers && i < body->code.clause_count; i++) {
        if (cil_filters(&body->code.clauses[i], offset) && body->handlers[i].rejected)
            return body->handlers[i].rejected;
        if (cil_protects(&body->code.clauses[i], offset))
            return cil_block_for(r, &body->handlers[i].arrival);
    }
    return escape_block(r);
}

void cil_throw(cil_routine *r, ir_operand exception)
{
    ir_emit_move(&r->b, cil_exception_register(r), exception);
    ir_emit_jump(&r->b, cil_unwind_from(r, r->body ? r->body->at.offset : 0, 0));
}

static void throw_new(cil_routine *r, const char *class_name)
{
    cil_throw(r, cil_new_object(r, cil_named_type(r->world, class_name), MEMPROVE_ZEROED));
}

void cil_throw_if(cil_routine *r, ir_operand condition, const char *class_name)
{
    uint32_t after = cil_if(r, condition);
    throw_new(r, class_name);
    r->b.block = after;
}
