/* The calling convention of routine.h: parameters, calls and returns. */
#include "front/cil/runtime.h"

typedef VEC(ir_operand) operand_vector;

static void append(operand_vector *all, const ir_operand *items, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++)
        vec_push(all, items[i]);
}

/* Returns the exception. */
static ir_operand emit_call(cil_routine *r, ir_operand callee, ir_operand guard,
                            operand_list arguments, operand_list parts)
{
    operand_vector operands = {0}, results = {0};
    append(&operands, (ir_operand[]){callee, guard}, 2);
    append(&operands, arguments.items, arguments.count);
    ir_operand exception = ir_add_temporary(&r->b, 64);
    vec_push(&results, exception);
    append(&results, parts.items, parts.count);
    ir_emit(&r->b, IR_CALL, results.items, results.count, operands.items, operands.count);
    vec_free(&operands);
    vec_free(&results);
    return exception;
}

static cil_value call(cil_routine *r, ir_operand callee, const bool *may_throw,
                      operand_list arguments, cil_type *result)
{
    operand_list parts = {cil_new_parts(r, result, NULL, false), cil_part_count(r, result)};
    ir_operand exception = emit_call(r, callee, cil_current_guard(r), arguments, parts);
    uint32_t after = cil_optional(r, may_throw);
    uint32_t returned = cil_if(r, cil_differs(r, exception, 0));
    cil_throw(r, exception);
    r->b.block = returned;
    cil_continue_in(r, after);
    if (!result || result->element == ELEMENT_VOID)
        return cil_integer(int32(0));
    return cil_from_parts(r, result, parts.items);
}

cil_value cil_call(cil_routine *r, cil_routine *callee, operand_list arguments, cil_type *result)
{
    return call(r, cil_routine_address(callee), &callee->may_throw, arguments, result);
}

cil_value cil_call_indirect(cil_routine *r, ir_operand callee, operand_list arguments,
                            cil_type *result)
{
    static const bool always = true;
    return call(r, callee, &always, arguments, result);
}

ir_operand cil_call_helper(cil_routine *r, ir_operand callee, operand_list arguments,
                           unsigned width)
{
    ir_operand result = width ? ir_add_temporary(&r->b, width) : (ir_operand){0};
    emit_call(r, callee, r->guard, arguments, (operand_list){&result, width != 0});
    return result;
}

uint32_t cil_argument_count(const cil_method *method)
{
    return method->signature.has_this + method->signature.parameters.count;
}

cil_type *cil_argument_type(cil_world *world, const cil_method *method, uint32_t index)
{
    if (index || !method->signature.has_this)
        return method->signature.parameters.items[index - method->signature.has_this];
    if (cil_is_value_type(method->owner))
        return cil_derived_type(world, ELEMENT_BYREF, method->owner, 0);
    return method->owner->element ? method->owner : cil_primitive(world, ELEMENT_OBJECT);
}

const char *cil_argument_name(cil_routine *r, const cil_method *method, uint32_t index)
{
    uint32_t position = index + !method->signature.has_this;
    if (!position)
        return "this";
    if (method->token) {
        const cil_metadata *metadata = &method->scope.assembly->image.metadata;
        uint32_t end = cil_list_end(metadata, method->token, METHOD_PARAMS, TABLE_PARAM);
        for (uint32_t row = cil_cell(metadata, method->token, METHOD_PARAMS); row < end; row++)
            if (cil_cell(metadata, row, PARAM_SEQUENCE) == position)
                return cil_string_cell(metadata, row, PARAM_NAME);
    }
    return arena_format(r->t->arena, "argument%u", position);
}

operand_list cil_flatten(cil_routine *r, const cil_method *method, const cil_value *arguments)
{
    operand_vector all = {0};
    for (uint32_t i = 0; i < cil_argument_count(method); i++) {
        cil_type *type = cil_argument_type(r->world, method, i);
        const ir_operand *parts = cil_to_parts(r, arguments[i], type);
        append(&all, parts, cil_part_count(r, type));
    }
    operand_list list = {vec_to_arena(&all, r->t->arena), all.count};
    vec_free(&all);
    return list;
}

void cil_add_parameters(cil_routine *r, const cil_method *method)
{
    operand_vector all = {0};
    for (uint32_t i = 0; i < cil_argument_count(method); i++) {
        cil_type *type = cil_argument_type(r->world, method, i);
        const char *name = r->kind == &cil_lowered_method ? cil_argument_name(r, method, i) : NULL;
        const ir_operand *parts = cil_new_parts(r, type, name, true);
        append(&all, parts, cil_part_count(r, type));
    }
    r->parameters = vec_to_arena(&all, r->t->arena);
    r->parameter_count = all.count;
    vec_free(&all);
}

cil_routine *cil_method_routine(cil_translation *t, cil_method *method)
{
    method = cil_modelled(&t->world, method);
    if (method->token && cil_has_body(&method->scope.assembly->image, method->token))
        return cil_routine_for(t, &cil_lowered_method, NULL, method, 0, method->full_name);
    if (method->token && strcmp(method->name, "Invoke") == 0 && method->signature.has_this &&
        cil_derives_from(&t->world, method->owner, "System.Delegate"))
        return cil_delegate_invoker(t, method);
    return cil_foreign_routine(t, method, false);
}

cil_value cil_call_method(cil_routine *r, cil_method *method, const cil_value *arguments)
{
    cil_value result = cil_integer(int32(0));
    if (method->signature.is_variadic)
        cil_refuse(r, "calls with __arglist are not supported");
    else if (!method->token && method->owner->element == ELEMENT_ARRAY)
        result = cil_call_array_method(r, method, arguments);
    else if (!cil_call_intrinsic(r, method, arguments, &result))
        result = cil_call(r, cil_method_routine(r->t, method), cil_flatten(r, method, arguments),
                          method->signature.result);
    return result;
}

cil_value cil_call_model(cil_routine *r, const char *name, cil_type *argument,
                         const cil_value *arguments)
{
    cil_method *method = cil_method_named(r->world, cil_named_type(r->world, "Memprove.Runtime"),
                                          name, (type_list){&argument, argument != NULL});
    if (method && method->scope.assembly->is_model)
        return cil_call_method(r, method, arguments);
    cil_refuse(r, "the model Memprove.Runtime.%s is hidden", name);
    return cil_integer(int32(0));
}

void cil_return(cil_routine *r, cil_type *type, cil_value value)
{
    operand_vector results = {0};
    vec_push(&results, int64(0));
    if (type && type->element != ELEMENT_VOID) {
        const ir_operand *parts = cil_to_parts(r, value, type);
        append(&results, parts, cil_part_count(r, type));
    }
    ir_emit_return(&r->b, results.items, results.count);
    vec_free(&results);
}

void cil_return_operand(cil_routine *r, ir_operand operand)
{
    ir_emit_return(&r->b, (ir_operand[]){int64(0), operand}, operand.kind ? 2 : 1);
}
