/* The cases of one argument: null or another argument on request, and else an input.
 *
 * An object with private fields comes in two ways. With arbitrary fields it covers every state, for
 * the proof, but confirms nothing. Fresh from a public constructor it is real, for the findings. */
#include "env/dotnet/arguments.h"

#include "env/dotnet/input_objects.h"
#include "env/dotnet/inputs.h"

enum { MAX_CONSTRUCTORS = 3 };

static bool has_private_state(cil_world *world, cil_type *type)
{
    if (!type->class || cil_is_modelled(type) || cil_has_flag(type, TYPE_ABSTRACT) ||
        cil_lay_out(world, type) || type->element == ELEMENT_STRING ||
        (cil_is_value_type(type) && type->storage != ELEMENT_STRUCT))
        return false;
    cil_find_supertypes(world, type);
    for (; type; type = type->base)
        for (uint32_t i = 0; i < type->field_count; i++)
            if (!(type->fields[i].flags & MEMBER_STATIC) && cil_is_private_state(&type->fields[i]))
                return true;
    return false;
}

static cil_value blank_receiver(cil_routine *r, cil_type *type)
{
    if (cil_is_value_type(type))
        return cil_byref(r, cil_new_slot(r, type, "this"), type);
    if (cil_has_flag(type, TYPE_ABSTRACT))
        type = cil_outside_type(r->world, type);
    return cil_object(cil_new_object(r, type, MEMPROVE_ZEROED), type, true);
}

static ir_operand construct(cil_routine *r, cil_method *constructor)
{
    uint32_t count = cil_argument_count(constructor), escape = r->escape;
    cil_value *arguments = arena_array(r->t->arena, cil_value, count);
    arguments[0] = blank_receiver(r, constructor->owner);
    for (uint32_t i = 1; i < count; i++)
        arguments[i] = dotnet_input_value(r, cil_argument_type(r->world, constructor, i),
                                          cil_argument_name(r->world, constructor, i), false);
    r->guard = int8(GUARD_SETUP);
    r->escape = r->ending;
    cil_call_method(r, constructor, arguments);
    r->guard = int8(0);
    r->escape = escape;
    return arguments[0].operand;
}

/* Each constructor puts its object, or the address of its struct, in `result`, and goes to `after`.
 */
static void offer_constructed(cil_routine *r, cil_type *type, const char *name, ir_operand result,
                              uint32_t after)
{
    if (!has_private_state(r->world, type))
        return;
    uint32_t position = 0, count = 0;
    for (cil_method *method; (method = cil_next_constructor(r->world, type, &position));) {
        /* Without loops or calls, a constructor cannot spoil the proof that it is no part of. */
        if ((method->flags & MEMBER_ACCESS) != MEMBER_PUBLIC || !method->signature.has_this ||
            !cil_is_simple_constructor(r->world, method) || count++ >= MAX_CONSTRUCTORS)
            continue;
        const char *question =
            arena_format(r->t->arena, "%s is new from constructor %u", name, count);
        uint32_t next = dotnet_maybe(r, question);
        ir_emit_move(&r->b, result, construct(r, method));
        emit_jump_and_resume(&r->b, after, next);
    }
}

static void offer(cil_routine *r, const char *question, ir_operand result, ir_operand value,
                  uint32_t after)
{
    uint32_t next = dotnet_maybe(r, question);
    ir_emit_move(&r->b, result, value);
    emit_jump_and_resume(&r->b, after, next);
}

static void offer_aliases(cil_routine *r, const cil_value *arguments, uint32_t index,
                          ir_operand result, uint32_t after)
{
    cil_type *type = cil_argument_type(r->world, r->method, index);
    for (uint32_t i = 0; i < index; i++) {
        cil_type *earlier = cil_argument_type(r->world, r->method, i);
        const char *question =
            arena_format(r->t->arena, "%s is %s", cil_argument_name(r->world, r->method, index),
                         cil_argument_name(r->world, r->method, i));
        if (earlier == type) {
            offer(r, question, result, arguments[i].operand, after);
        } else if (cil_is_reference(type) && cil_is_reference(earlier) &&
                   (cil_is_instance(r->world, earlier, type) == RELATION_YES ||
                    cil_is_instance(r->world, type, earlier) == RELATION_YES)) {
            uint32_t next = dotnet_maybe(r, question);
            ir_operand object = cil_cast(r, arguments[i], type, false).operand;
            cil_assume(r, cil_differs(r, object, 0));
            ir_emit_move(&r->b, result, object);
            emit_jump_and_resume(&r->b, after, next);
        }
    }
}

cil_value dotnet_argument(cil_routine *r, const cil_value *arguments, uint32_t index)
{
    const cil_method *method = r->method;
    cil_type *type = cil_argument_type(r->world, method, index);
    const char *name = cil_argument_name(r->world, method, index);
    bool is_this = !index && method->signature.has_this;
    if (is_this && strcmp(method->name, ".ctor") == 0)
        return blank_receiver(r, method->owner);
    if (!cil_is_reference(type) && type->element != ELEMENT_BYREF &&
        type->element != ELEMENT_POINTER)
        return dotnet_input_value(r, type, name, false);

    ir_operand result = ir_add_temporary(&r->b, 64);
    uint32_t after = ir_add_block(&r->b);
    if (r->variant & WITH_NULLS && !is_this && type->element != ELEMENT_BYREF &&
        !r->t->starts_at_main)
        offer(r, arena_format(r->t->arena, "%s is null", name), result, int64(0), after);
    if (r->variant & WITH_ALIASES)
        offer_aliases(r, arguments, index, result, after);
    if (cil_is_reference(type) || (is_this && type->target))
        offer_constructed(r, cil_is_reference(type) ? type : type->target, name, result, after);
    cil_value value = (is_this || r->t->starts_at_main) && cil_is_reference(type)
                          ? cil_object(dotnet_input_object(r, type), type, true)
                          : dotnet_input_value(r, type, name, false);
    ir_emit_move(&r->b, result, value.operand);
    cil_continue_in(r, after);
    value.operand = result;
    return value;
}
