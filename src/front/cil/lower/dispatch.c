/* Virtual calls and delegates. A virtual call is a routine that compares the object's type with
 * each type that is ever created, so every callee is direct. A delegate holds a function that takes
 * its target and then the arguments of Invoke. */
#include "front/cil/lower/outside.h"
#include "front/cil/types/own_code.h"

static void forward(cil_routine *r, cil_routine *callee, ir_operand receiver)
{
    ir_operand *arguments =
        arena_copy(r->t->arena, r->parameters, r->parameter_count * sizeof *arguments);
    arguments[0] = receiver;
    cil_type *result = r->method->signature.result;
    cil_return(r, result,
               cil_call(r, callee, (operand_list){arguments, r->parameter_count}, result));
}

static bool declares_namesake(cil_world *world, cil_type *type, const char *name)
{
    cil_find_supertypes(world, type);
    for (; type; type = type->base)
        if (cil_is_own_type(type) && cil_declares_namesake(type->class, name))
            return true;
    return false;
}

/* The routine to call, and (in *is_boxed) whether it takes the box's contents. NULL if unknown. */
static cil_routine *find_target(cil_routine *r, cil_type *type, bool *is_boxed)
{
    cil_method *declared = r->method;
    cil_method *found = declared->token ? cil_find_override(r->world, type, declared) : NULL;
    bool is_default = found && found->owner->element == ELEMENT_OBJECT;
    *is_boxed = found && cil_is_value_type(found->owner);
    if (type->is_outside && (!found || is_default || type->target->has_many_subclasses))
        return cil_foreign_routine(r->t, declared, true);
    if (found)
        return cil_method_routine(r->t, found);
    if (declares_namesake(r->world, type, declared->name))
        return NULL;
    return cil_foreign_routine(r->t, declared, false);
}

/* Types that run the same method share its call. */
static void run_override(cil_routine *r, cil_type *type)
{
    bool is_boxed;
    cil_routine *target = find_target(r, type, &is_boxed);
    if (!target) {
        cil_refuse(r, "%s overrides %s, which has no model", type->name, r->method->full_name);
        return;
    }
    uint64_t *block = map_slot(&r->blocks_by_callee, target->b.function->index);
    if (*block) {
        ir_emit_jump(&r->b, (uint32_t)*block);
        return;
    }
    *block = r->b.block;
    forward(r, target, cil_offset(r, r->parameters[0], is_boxed ? HEADER_SIZE : 0));
}

static void build_dispatcher(cil_routine *r)
{
    cil_add_parameters(r, r->method);
    r->subject = cil_read(r, r->parameters[0], HEADER_TYPE, 32);
    r->is_one_type = ir_emit_primitive(&r->b, IR_PRIMITIVE_IS_CONSTANT,
                                       (ir_operand[]){cil_widen(r, r->subject)}, 32);
    vec_push(&r->t->virtuals, r->method);
    r->t->growth++;
}

static void extend_dispatcher(cil_routine *r)
{
    cil_type *owner = r->method->owner;
    while (r->seen < r->t->live.count) {
        cil_type *type = r->t->live.items[r->seen++];
        bool may_implement = type->is_outside && cil_has_flag(owner, TYPE_INTERFACE);
        if (!may_implement && cil_is_instance(r->world, type, owner) == RELATION_NO)
            continue;
        uint32_t next = cil_if(r, cil_equals(r, r->subject, type->id));
        run_override(r, type);
        r->b.block = next;
    }
}

/* Where the search has joined objects of two types, the numbers between them name no receiver. */
static void finish_dispatcher(cil_routine *r)
{
    cil_assume(r, r->is_one_type);
    cil_refuse(r, "%s may be called on an object that does not have it", r->method->full_name);
}

cil_routine *cil_dispatcher(cil_translation *t, cil_method *method)
{
    static const routine_kind dispatcher = {build_dispatcher, extend_dispatcher, finish_dispatcher};
    bool is_fixed =
        method->token && (!(method->flags & METHOD_VIRTUAL) || method->flags & METHOD_FINAL ||
                          cil_has_flag(method->owner, TYPE_SEALED));
    if (is_fixed || !method->signature.has_this || cil_is_value_type(method->owner) ||
        (!method->token && cil_has_flag(method->owner, TYPE_SEALED)))
        return cil_method_routine(t, method);
    return cil_routine_for(t, &dispatcher, NULL, method, 0, method->full_name);
}

/* r->type is the delegate's type, and r->variant says whether the method is looked up. */
static void build_thunk(cil_routine *r)
{
    cil_method *invoke = cil_method_named(r->world, r->type, "Invoke", (type_list){0});
    cil_method *method = r->method;
    uint32_t count = cil_argument_count(invoke);
    cil_add_parameters(r, invoke);
    cil_value *arguments = arena_array(r->t->arena, cil_value, count);
    const ir_operand *parts = r->parameters;
    for (uint32_t i = 0; i < count && !r->is_stopped; i++) {
        cil_type *type = cil_argument_type(r->world, invoke, i);
        arguments[i] = cil_from_parts(r, type, parts);
        parts += cil_part_count(r, type);
    }
    uint32_t skipped = count - cil_argument_count(method);
    if (skipped > 1 || (skipped && method->signature.has_this))
        cil_refuse(r, "a delegate does not match its method %s", method->full_name);
    if (r->is_stopped)
        return;
    arguments[0].type = NULL;
    if (method->signature.has_this && cil_is_value_type(method->owner))
        arguments[0] = cil_integer(cil_offset(r, arguments[0].operand, HEADER_SIZE));
    cil_value result = r->variant
                           ? cil_call(r, cil_dispatcher(r->t, method),
                                      cil_flatten(r, method, arguments), method->signature.result)
                           : cil_call_method(r, method, arguments + skipped);
    cil_return(r, invoke->signature.result, result);
}

cil_value cil_new_delegate(cil_routine *r, cil_type *type, cil_value target, cil_value function)
{
    static const routine_kind thunk = {.build = build_thunk};
    cil_method *method = function.method;
    cil_method *invoke = cil_method_named(r->world, type, "Invoke", (type_list){0});
    if (!method || !invoke || !invoke->signature.has_this || target.kind != VALUE_OBJECT) {
        cil_refuse(r, "a delegate of the type %s is not supported", type->name);
        return target;
    }
    if (method->signature.has_this) {
        ir_operand is_null = cil_equals(r, cil_identity(r, target, NULL_COMPARED), 0);
        cil_throw_if(r, is_null, "System.ArgumentException");
    }
    ir_operand object = cil_new_object(r, type, MEMPROVE_ZEROED);
    cil_write(r, object, DELEGATE_TARGET, target.operand);
    cil_write(r, object, DELEGATE_FUNCTION,
              cil_routine_address(cil_routine_for(r->t, &thunk, type, method, function.is_virtual,
                                                  method->full_name)));
    return cil_object(object, type, true);
}
