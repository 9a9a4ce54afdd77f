/* The caller's calls, returns and exceptions, in the calling convention of lower/routine.h. */
#include "front/cil/lower/gaps.h"
#include "front/cil/lower/outside.h"
#include "front/cil/services.h"
#include "front/cil/types/classes.h"

void managed_refuse(ir_builder *b, const char *reason)
{
    cil_refuse(cil_routine_of(b), "%s", reason);
}

void managed_drop_path(ir_builder *b)
{
    cil_drop_path(cil_routine_of(b));
}

bool managed_is_refused(ir_builder *b)
{
    return cil_routine_of(b)->is_stopped;
}

void managed_doubt_path(ir_builder *b)
{
    cil_doubt_path(cil_routine_of(b));
}

ir_operand managed_call_written(ir_builder *b, const managed_writer *writer, const ir_type *type)
{
    cil_routine *r = cil_routine_of(b);
    cil_routine *callee = cil_routine_for(r->t, cil_written_kind(r->t, writer), cil_type_of(type),
                                          NULL, 0, type->name);
    return cil_call_helper(r, cil_routine_address(callee), (operand_list){0}, 64);
}

void managed_return_object(ir_builder *b, ir_operand object)
{
    cil_return_operand(cil_routine_of(b), object);
}

void managed_return(ir_builder *b, const managed_value *value)
{
    cil_routine *r = cil_routine_of(b);
    cil_return(r, r->method->signature.result, value ? cil_value_of(*value) : (cil_value){0});
}

static const cil_value *values_of(cil_routine *r, const managed_method *method,
                                  const managed_value *arguments)
{
    uint32_t count = method->signature.member_count;
    cil_value *values = arena_array(r->t->arena, cil_value, count);
    for (uint32_t i = 0; i < count; i++)
        values[i] = cil_value_of(arguments[i]);
    return values;
}

managed_value managed_call_entry(ir_builder *b, const managed_method *entry,
                                 const managed_value *arguments)
{
    cil_routine *r = cil_routine_of(b);
    cil_choose_types(r->t, entry->handle->scope.type_arguments);
    cil_choose_types(r->t, entry->handle->scope.method_arguments);
    if (strcmp(entry->name, ".cctor") == 0)
        cil_note_start(r, entry->handle->owner);
    cil_routine *callee = cil_body_routine(r->t, entry->handle, b->function->name);
    operand_list parts = cil_flatten(r, entry->handle, values_of(r, entry, arguments));
    cil_value result = cil_call(r, callee, parts, entry->handle->signature.result);
    cil_watch_result(r, entry->handle);
    return cil_view_value(r, result);
}

managed_value managed_call_earlier(ir_builder *b, const managed_method *method,
                                   const managed_value *arguments, uint32_t thrown)
{
    cil_routine *r = cil_routine_of(b);
    ir_operand guard = r->guard;
    uint32_t escape = r->escape;
    r->guard = int8(GUARD_SETUP);
    r->escape = thrown;
    cil_choose_types(r->t, method->handle->scope.method_arguments);
    cil_value result = cil_call_method(r, method->handle, values_of(r, method, arguments));
    r->guard = guard;
    r->escape = escape;
    return method->signature.target ? cil_view_value(r, result) : (managed_value){0};
}

ir_operand managed_call_model(ir_builder *b, const char *name, const managed_value *argument)
{
    cil_value value = argument ? cil_value_of(*argument) : (cil_value){0};
    return cil_call_model(cil_routine_of(b), name, NULL, &value).operand;
}

void managed_call_model_method(ir_builder *b, const ir_type *type, const char *name,
                               ir_operand address)
{
    cil_routine *r = cil_routine_of(b);
    cil_method *method = cil_model_method(r->world, cil_type_of(type), name);
    cil_call_helper(r, cil_routine_address(cil_method_routine(r->t, method)), OPERANDS(address), 0);
}

void managed_catch_in(ir_builder *b, uint32_t block)
{
    cil_routine_of(b)->escape = block;
}

void managed_report_caught(ir_builder *b)
{
    cil_routine *r = cil_routine_of(b);
    b->block = r->escape;
    cil_report_escaped(r, cil_exception_register(r));
}

ir_operand managed_has_handler(ir_builder *b)
{
    cil_routine *r = cil_routine_of(b);
    return cil_has_bits(r, r->guard, GUARD_HANDLER);
}

void managed_throw(ir_builder *b, ir_operand exception)
{
    cil_throw(cil_routine_of(b), exception);
}
