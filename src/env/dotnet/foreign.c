/* Stands for code that is not there: a framework method without a model, or a delegate or an
 * override that the caller supplies. It returns any value and overwrites what it is given by
 * reference. The rest is a listed assumption, or refused where that would be plainly false. */
#include "env/dotnet/foreign.h"

#include "env/dotnet/inputs.h"

/* These would run the body of an async method. */
static const char async_builders[] = "System.Runtime.CompilerServices.Async";

static bool has_modelled_state(cil_world *world, cil_type *type)
{
    if (type->element == ELEMENT_BYREF)
        type = type->target;
    if (!cil_is_modelled(type) || cil_lay_out(world, type))
        return false;
    /* Of the structs, only spans give access to something that can change. */
    if (cil_is_value_type(type))
        return cil_is_named(type, "System.Span`1") || cil_is_named(type, "System.ReadOnlySpan`1");
    return cil_declares_method(type, INPUT_HOOK);
}

static bool is_out_of_reach(cil_world *world, cil_type *type)
{
    if (cil_is_array(type))
        return !cil_measure(world, type->target) && type->target->has_references;
    return type->element == ELEMENT_POINTER || cil_is_named(type, "System.Array") ||
           has_modelled_state(world, type) ||
           (type->class && cil_derives_from(world, type, "System.Delegate"));
}

static void overwrite_elements(cil_routine *r, ir_operand array, cil_type *element)
{
    uint32_t after = ir_add_block(&r->b);
    cil_jump_if_null(r, cil_object(array, NULL, false), NULL_COMPARED, after);
    ir_operand count = cil_widen(r, cil_read(r, array, SEQUENCE_LENGTH, 32));
    ir_operand operands[] = {cil_read(r, array, SEQUENCE_DATA, 64),
                             cil_binary(r, IR_MULTIPLY, count, int64(element->size))};
    ir_emit_primitive(&r->b, IR_PRIMITIVE_FILL_ARBITRARY, operands, 0);
    if (!r->variant)
        cil_doubt_path(r);
    cil_continue_in(r, after);
}

/* The framework's interfaces have contracts, such as a Count that is not negative. */
static bool is_bound_by_contract(cil_routine *r)
{
    const cil_method *method = r->method;
    const cil_type *owner = method->owner;
    static const char *const free_to_choose[] = {"Invoke", "GetEnumerator", "MoveNext",
                                                 "get_Current"};
    if (!r->variant)
        return true;
    for (size_t i = 0; i < COUNT_OF(free_to_choose); i++)
        if (strcmp(method->name, free_to_choose[i]) == 0)
            return false;
    return !owner->class || cil_is_modelled(owner) || cil_is_in_framework(r->world, owner);
}

static void use_argument(cil_routine *r, uint32_t index, ir_operand first_part)
{
    const cil_method *method = r->method;
    cil_type *type = cil_argument_type(r->world, method, index);
    bool is_this = !index && method->signature.has_this;
    if (!r->variant && is_out_of_reach(r->world, type)) {
        cil_refuse(r, "%s has no model, and may use the %s that it is given", method->full_name,
                   type->name);
    } else if (type->element == ELEMENT_BYREF) {
        bool is_mutable = !cil_measure(r->world, type->target) &&
                          (type->target->is_opaque || type->target->storage == ELEMENT_STRUCT);
        if (!is_this || is_mutable)
            dotnet_fill_with_input(r, first_part, type->target,
                                   cil_argument_name(r->world, method, index),
                                   is_bound_by_contract(r));
    } else if (cil_is_array(type) && !cil_measure(r->world, type->target) &&
               !type->target->has_references) {
        overwrite_elements(r, first_part, type->target);
    }
    if (cil_part_count(r, type) && first_part.width == 64) {
        uint32_t after = cil_optional(r, &r->t->allocates_native);
        emit_escape(&r->b, first_part);
        cil_continue_in(r, after);
    }
}

/* Where no handler waits, an exception would only end the path. */
static void perhaps_throw(cil_routine *r, const char *name)
{
    uint32_t unhandled = cil_if(r, cil_has_bits(r, r->guard, GUARD_HANDLER));
    uint32_t returns = dotnet_maybe(r, arena_format(r->t->arena, "%s throws", name));
    if (!r->variant)
        cil_doubt_path(r);
    cil_throw(r, r->t->outside->input_object(r, cil_named_type(r->world, "System.Exception")));
    r->b.block = returns;
    cil_continue_in(r, unhandled);
}

static void build_foreign(cil_routine *r)
{
    const cil_method *method = r->method;
    const char *name = method->full_name;
    cil_add_parameters(r, method);
    if (strncmp(name, async_builders, strlen(async_builders)) == 0)
        cil_refuse(r, "async methods are not supported");
    cil_note_assumption(
        r, arena_format(r->t->arena,
                        r->variant ? "the caller's %s %s" : "%s, which has no model, %s", name,
                        "may return any value, and changes only its ref arguments "
                        "and the numbers in its array arguments"));
    uint32_t part = 0;
    for (uint32_t i = 0; i < cil_argument_count(method); i++) {
        use_argument(r, i, part < r->parameter_count ? r->parameters[part] : int64(0));
        part += cil_part_count(r, cil_argument_type(r->world, method, i));
    }
    uint32_t open = r->b.block;
    r->b.block = r->ending = ir_add_block(&r->b);
    cil_value value = cil_integer(int32(0));
    if (method->signature.result->element != ELEMENT_VOID)
        value =
            dotnet_input_value(r, method->signature.result, arena_format(r->t->arena, "%s()", name),
                               is_bound_by_contract(r));
    cil_return(r, method->signature.result, value);
    r->b.block = open;
}

/* Exception classes count as created only in a program that has a handler. */
static void extend_foreign(cil_routine *r)
{
    if (r->t->has_handlers && !r->seen++)
        perhaps_throw(r, r->method->full_name);
}

static void finish_foreign(cil_routine *r)
{
    ir_emit_jump(&r->b, r->ending);
}

cil_routine *dotnet_foreign_routine(cil_translation *t, cil_method *method, bool is_callback)
{
    static const routine_kind foreign = {build_foreign, extend_foreign, finish_foreign};
    return cil_routine_for(t, &foreign, NULL, method, is_callback, method->full_name);
}
