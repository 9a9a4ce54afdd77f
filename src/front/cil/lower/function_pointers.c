/* Function pointers, as in `delegate*<int, int> f = &Twice`. A pointer is the address of a routine
 * that calls its method. A call through one compares it with each such routine of the same
 * signature, as a virtual call does with types, so a pointer to native code is never followed. */
#include "front/cil/lower/body.h"

static void build_entrance(cil_routine *r)
{
    cil_method *method = r->method;
    cil_add_parameters(r, method);
    cil_return(r, method->signature.result,
               cil_call(r, cil_method_routine(r->t, method),
                        (operand_list){r->parameters, r->parameter_count},
                        method->signature.result));
}

static const routine_kind entrance = {.build = build_entrance};

ir_operand cil_function_pointer(cil_routine *r, cil_method *method)
{
    return cil_routine_address(
        cil_routine_for(r->t, &entrance, NULL, method, 0, method->full_name));
}

static void build_chooser(cil_routine *r)
{
    r->subject = ir_add_parameter(&r->b, NULL, NULL, 64);
    cil_add_parameters(r, r->method);
}

static bool has_shape(const cil_method *method, const cil_method *shape)
{
    cil_signature instance = method->signature;
    instance.generic_count = 0;
    return cil_same_signature(&instance, &shape->signature);
}

static void extend_chooser(cil_routine *r)
{
    cil_type *result = r->method->signature.result;
    while (r->seen < r->t->routines.count) {
        cil_routine *callee = r->t->routines.items[r->seen++];
        if (callee->kind != &entrance || !has_shape(callee->method, r->method))
            continue;
        uint32_t next = cil_if(r, cil_binary(r, IR_EQUAL, r->subject, cil_routine_address(callee)));
        cil_return(r, result,
                   cil_call(r, callee, (operand_list){r->parameters, r->parameter_count}, result));
        r->b.block = next;
    }
}

static void finish_chooser(cil_routine *r)
{
    cil_refuse(r,
               "a function pointer may lead to native code, or to a method of another signature");
}

/* One from the caller is not known to be null, and is refused instead. */
static void check_for_null(cil_routine *r, ir_operand pointer)
{
    ir_operand is_known = ir_emit_primitive(&r->b, IR_PRIMITIVE_IS_CONSTANT, &pointer, 32);
    uint32_t after = cil_if(r, cil_differs(r, is_known, 0));
    cil_fault_unless(r, cil_differs(r, pointer, 0), FAULT_NULL,
                     "a null function pointer is called");
    cil_continue_in(r, after);
}

void cil_lower_indirect_call(cil_routine *r)
{
    static const routine_kind chooser = {build_chooser, extend_chooser, finish_chooser};
    const cil_scope *scope = r->body->scope;
    uint32_t token = (uint32_t)r->body->at.operand;
    if (cil_token_table(token) != TABLE_SIGNATURE) {
        cil_refuse(r, "calli names no signature");
        return;
    }
    cil_method *shape = cil_method_shape(r->world, scope,
                                         cil_blob_cell(&scope->assembly->image.metadata, token, 0));
    ir_operand pointer = cil_address_of(r, cil_pop(r));
    operand_list arguments = cil_flatten(r, shape, cil_pop_many(r, cil_argument_count(shape)));
    check_for_null(r, pointer);
    operand_vector all = {0};
    vec_push(&all, pointer);
    cil_append(&all, arguments.items, arguments.count);
    cil_routine *callee = cil_routine_for(r->t, &chooser, NULL, shape, 0, "a function pointer");
    cil_value result =
        cil_call(r, callee, (operand_list){all.items, all.count}, shape->signature.result);
    vec_free(&all);
    if (shape->signature.result->element != ELEMENT_VOID)
        cil_push(r, result);
}
