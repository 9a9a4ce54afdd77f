/* try, catch, filters and finally. An exception travels outward from clause to clause in the
 * routine's exception register. A finally block is lowered once, and a selector says where it goes
 * on. The runtime runs filters before inner finally blocks; where that order would show, the filter
 * is refused. */
#include "front/cil/lower/body.h"

static bool is_catch(const cil_clause *clause)
{
    return clause->kind == CLAUSE_CATCH || clause->kind == CLAUSE_FILTER;
}

void cil_prepare_handlers(cil_routine *r)
{
    method_body *body = r->body;
    cil_translation *t = r->t;
    body->handlers = arena_array(t->arena, cil_handler, body->code.clause_count);
    for (uint32_t i = 0; i < body->code.clause_count; i++) {
        const cil_clause *clause = &body->code.clauses[i];
        cil_handler *handler = &body->handlers[i];
        *handler = (cil_handler){.guard = GUARD_HANDLER,
                                 .exception = ir_add_temporary(&r->b, 64),
                                 .selector = ir_add_temporary(&r->b, 32)};
        body->is_target[clause->handler_start] = true;
        if (clause->kind == CLAUSE_FILTER)
            handler->guard |= GUARD_FAULTS;
        if (clause->kind == CLAUSE_CATCH)
            handler->caught = cil_resolve_type(r->world, body->scope, clause->caught_type);
        for (cil_fault fault = 0; handler->caught && fault < FAULT_COUNT; fault++)
            if (cil_is_instance(r->world, cil_fault_type(r->world, fault), handler->caught) ==
                RELATION_YES)
                handler->guard |= 1U << fault;
        t->has_filters |= clause->kind == CLAUSE_FILTER;
        t->catches_faults |= (handler->guard & GUARD_FAULTS) != 0;
        t->has_handlers = true;
    }
}

static void jump_with_exception(cil_routine *r, const cil_handler *handler, uint32_t offset)
{
    r->body->stack.count = 0;
    cil_type *type = handler->caught ? handler->caught : cil_primitive(r->world, ELEMENT_OBJECT);
    cil_push(r, cil_object(handler->exception, type, true));
    ir_emit_jump(&r->b, cil_label_block(r, offset));
}

static void enter_finally(cil_routine *r, uint32_t index, uint32_t continuation)
{
    cil_handler *handler = &r->body->handlers[index];
    ir_emit_move(&r->b, handler->selector, int32(handler->continuations.count));
    vec_push(&handler->continuations, continuation);
    r->body->stack.count = 0;
    ir_emit_jump(&r->b, cil_label_block(r, r->body->code.clauses[index].handler_start));
}

static void mark_unwound(cil_routine *r, ir_operand exception, bool is_unwound)
{
    uint32_t after = cil_optional(r, &r->t->has_filters);
    cil_write(r, exception, HEADER_UNWOUND, int8(is_unwound));
    cil_continue_in(r, after);
}

static void build_arrival(cil_routine *r, uint32_t index)
{
    const cil_clause *clause = &r->body->code.clauses[index];
    cil_handler *handler = &r->body->handlers[index];
    ir_operand exception = cil_exception_register(r);
    r->b.block = cil_block_for(r, &handler->rejected);
    ir_emit_move(&r->b, exception, handler->exception);
    ir_emit_jump(&r->b, cil_unwind_from(r, clause->try_start, index + 1));

    r->b.block = handler->arrival;
    ir_emit_move(&r->b, handler->exception, exception);
    if (clause->kind == CLAUSE_CATCH) {
        uint32_t other = cil_if(r, cil_test_type(r, exception, handler->caught));
        jump_with_exception(r, handler, clause->handler_start);
        r->b.block = other;
        ir_emit_jump(&r->b, handler->rejected);
    } else if (clause->kind == CLAUSE_FILTER) {
        uint32_t in_order = cil_if(r, cil_differs(r, cil_read(r, exception, HEADER_UNWOUND, 8), 0));
        ir_emit_unsupported(&r->b, "an exception filter outside a finally block is not supported");
        r->b.block = in_order;
        jump_with_exception(r, handler, clause->filter_start);
    } else {
        mark_unwound(r, exception, true);
        enter_finally(r, index, handler->rejected);
    }
}

/* An arrival jumps only to later clauses, so one pass reaches all. */
void cil_build_arrivals(cil_routine *r)
{
    for (uint32_t i = 0; i < r->body->code.clause_count; i++) {
        cil_handler *handler = &r->body->handlers[i];
        if (handler->arrival && !handler->is_built) {
            handler->is_built = true;
            build_arrival(r, i);
        }
    }
}

void cil_finish_handlers(cil_routine *r)
{
    for (uint32_t i = 0; i < r->body->code.clause_count; i++) {
        cil_handler *handler = &r->body->handlers[i];
        r->b.block = handler->ending;
        for (uint32_t k = 0; handler->ending && k < handler->continuations.count; k++) {
            bool is_last = k + 1 == handler->continuations.count;
            uint32_t next = is_last ? 0 : cil_if(r, cil_equals(r, handler->selector, k));
            ir_emit_jump(&r->b, handler->continuations.items[k]);
            r->b.block = next;
        }
        vec_free(&handler->continuations);
    }
}

static void lower_leave(cil_routine *r)
{
    method_body *body = r->body;
    uint32_t target = (uint32_t)body->at.operand;
    body->stack.count = 0;
    for (uint32_t i = 0; i < body->code.clause_count; i++) {
        const cil_clause *clause = &body->code.clauses[i];
        if (clause->kind != CLAUSE_FINALLY || !cil_protects(clause, body->at.offset) ||
            cil_protects(clause, target))
            continue;
        uint32_t continuation = ir_add_block(&r->b);
        ir_emit_move(&r->b, body->handlers[i].exception, int64(0));
        enter_finally(r, i, continuation);
        r->b.block = continuation;
    }
    ir_emit_jump(&r->b, cil_label_block(r, target));
}

/* The innermost clause to which the instruction belongs, or IR_NONE. */
static uint32_t enclosing_clause(const method_body *body)
{
    uint32_t offset = body->at.offset;
    for (uint32_t i = 0; i < body->code.clause_count; i++) {
        const cil_clause *clause = &body->code.clauses[i];
        if (body->at.operation == OP_ENDFILTER
                ? cil_filters(clause, offset) && body->handlers[i].rejected
                : is_catch(clause) == (body->at.operation == OP_RETHROW) &&
                      cil_within(offset, clause->handler_start, clause->handler_end))
            return i;
    }
    return IR_NONE;
}

static void throw_again(cil_routine *r, ir_operand exception)
{
    mark_unwound(r, exception, false);
    cil_throw(r, exception);
}

/* A collection of the runtime throws this where an array would fault. */
static void lower_throw(cil_routine *r, cil_value exception)
{
    if (r->body->scope->assembly->is_runtime &&
        exception.type == cil_fault_type(r->world, FAULT_INDEX))
        cil_raise_fault(r, FAULT_INDEX, NULL);
    else
        throw_again(r, cil_dereference(r, exception));
}

void cil_lower_handling(cil_routine *r)
{
    method_body *body = r->body;
    cil_operation operation = body->at.operation;
    uint32_t index = enclosing_clause(body);
    if (operation == OP_LEAVE) {
        lower_leave(r);
    } else if (operation == OP_THROW) {
        lower_throw(r, cil_pop(r));
    } else if (index == IR_NONE) {
        cil_refuse(r, "%s stands outside its handler", body->at.name);
    } else if (operation == OP_RETHROW) {
        throw_again(r, body->handlers[index].exception);
    } else if (operation == OP_ENDFINALLY) {
        ir_emit_jump(&r->b, cil_block_for(r, &body->handlers[index].ending));
    } else {
        uint32_t rejects = cil_if(r, cil_differs(r, cil_integer_of(r, cil_pop(r)), 0));
        jump_with_exception(r, &body->handlers[index], body->code.clauses[index].handler_start);
        r->b.block = rejects;
        ir_emit_jump(&r->b, body->handlers[index].rejected);
    }
}
