/* Parameters, calls and returns in terms of values, each of which may take several registers. After
 * a call, an exception that came out of it is thrown on. */
#include "front/cil/lower/runtime.h"

static cil_value call(cil_routine *r, ir_operand callee, const bool *may_throw,
                      operand_list arguments, cil_type *result)
{
    operand_list parts = {cil_new_parts(r, result, NULL, false), cil_part_count(r, result)};
    ir_operand exception = cil_emit_call(r, callee, cil_current_guard(r), arguments, parts);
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

operand_list cil_flatten(cil_routine *r, const cil_method *method, const cil_value *arguments)
{
    operand_vector all = {0};
    for (uint32_t i = 0; i < cil_argument_count(method); i++) {
        cil_type *type = cil_argument_type(r->world, method, i);
        const ir_operand *parts = cil_to_parts(r, arguments[i], type);
        cil_append(&all, parts, cil_part_count(r, type));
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
        const char *name =
            r->kind == r->t->lowered_method ? cil_argument_name(r->world, method, i) : NULL;
        const ir_operand *parts = cil_new_parts(r, type, name, true);
        cil_append(&all, parts, cil_part_count(r, type));
    }
    r->parameters = vec_to_arena(&all, r->t->arena);
    r->parameter_count = all.count;
    vec_free(&all);
}

void cil_return(cil_routine *r, cil_type *type, cil_value value)
{
    operand_vector results = {0};
    vec_push(&results, int64(0));
    if (type && type->element != ELEMENT_VOID) {
        const ir_operand *parts = cil_to_parts(r, value, type);
        cil_append(&results, parts, cil_part_count(r, type));
    }
    ir_emit_return(&r->b, results.items, results.count);
    vec_free(&results);
}
