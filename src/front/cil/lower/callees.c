/* Which routine a direct call of a method runs: its model's, its own, that of a delegate's Invoke,
 * or one that stands for code which is not there. */
#include "front/cil/assembly/library.h"
#include "front/cil/lower/outside.h"
#include "front/cil/types/treatment.h"

static void build_invoker(cil_routine *r)
{
    cil_add_parameters(r, r->method);
    ir_operand *arguments =
        arena_copy(r->t->arena, r->parameters, r->parameter_count * sizeof *arguments);
    operand_list list = {arguments, r->parameter_count};
    ir_operand delegate = r->parameters[0];
    cil_type *result = r->method->signature.result;
    uint32_t after = cil_optional(r, &r->t->combines_delegates);
    arguments[0] = cil_read(r, delegate, DELEGATE_PREVIOUS, 64);
    uint32_t single = cil_if(r, cil_differs(r, arguments[0], 0));
    cil_call(r, r, list, result);
    cil_continue_in(r, single);
    cil_continue_in(r, after);
    arguments[0] = cil_read(r, delegate, DELEGATE_TARGET, 64);
    ir_operand function = cil_read(r, delegate, DELEGATE_FUNCTION, 64);
    cil_return(r, result, cil_call_indirect(r, function, list, result));
}

/* The runtime's own checks of indices end in such a helper, and are faults like those of arrays. */
static void build_thrower(cil_routine *r)
{
    cil_add_parameters(r, r->method);
    if (r->type == cil_fault_type(r->world, FAULT_INDEX))
        cil_raise_fault(r, FAULT_INDEX, NULL);
    else
        cil_throw(r, cil_new_object(r, r->type, MEMPROVE_ZEROED));
}

static void build_message(cil_routine *r)
{
    cil_add_parameters(r, r->method);
    cil_type *string = r->method->signature.result;
    ir_operand message = r->t->caller->input_object(&r->b, cil_view(string));
    r->t->has_states = true;
    cil_write(r, message, HEADER_STATE, int8(STATE_VAGUE));
    cil_return(r, string, cil_object(message, string, false));
}

cil_routine *cil_method_routine(cil_translation *t, cil_method *method)
{
    static const routine_kind invoker = {.build = build_invoker},
                              thrower = {.build = build_thrower},
                              message = {.build = build_message};
    method = cil_modelled(&t->world, method);
    switch (cil_treatment_of(&t->world, method)) {
    case TREAT_AS_CODE:
        return cil_body_routine(t, method, method->full_name);
    case TREAT_AS_THROW:
        return cil_routine_for(t, &thrower, cil_thrown_by(&t->world, method), method, 0,
                               method->full_name);
    case TREAT_AS_MESSAGE:
        return cil_routine_for(t, &message, NULL, method, 0, method->full_name);
    case TREAT_AS_MISSING:
        break;
    }
    if (method->token && strcmp(method->name, "Invoke") == 0 && method->signature.has_this &&
        cil_derives_from(&t->world, method->owner, "System.Delegate"))
        return cil_routine_for(t, &invoker, NULL, method, 0, method->full_name);
    return cil_foreign_routine(t, method, false);
}

cil_value cil_call_directly(cil_routine *r, cil_method *method, const cil_value *arguments)
{
    return cil_call(r, cil_method_routine(r->t, method), cil_flatten(r, method, arguments),
                    method->signature.result);
}
