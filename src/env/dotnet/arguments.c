/* The cases of one argument: null or another argument on request, and else an input. */
#include "env/dotnet/arguments.h"

#include "env/dotnet/input_objects.h"
#include "env/dotnet/inputs.h"
#include "env/dotnet/instances.h"
#include "env/emit.h"
#include "front/cil/services.h"

/* Each case puts its object or address in `result`, and goes to `after`. */
typedef struct cases {
    const managed_task *harness;
    const char *name;
    ir_operand result;
    uint32_t after;
} cases;

/* Returns the block of the next case. */
static uint32_t begin_case(const cases *cases, const char *what)
{
    ir_builder *b = cases->harness->b;
    return emit_maybe(b, arena_format(&b->program->arena, "%s is %s", cases->name, what));
}

static void end_case(const cases *cases, ir_operand value, uint32_t next)
{
    ir_emit_move(cases->harness->b, cases->result, value);
    emit_jump_and_resume(cases->harness->b, cases->after, next);
}

static managed_value blank_receiver(ir_builder *b, const ir_type *type)
{
    bool needs_subclass = managed_is(type, MANAGED_ABSTRACT) && !managed_is(type, MANAGED_VALUE);
    return managed_blank_receiver(b, needs_subclass ? managed_outside_type(type) : type);
}

/* Absent if the type is no struct, or its fields are made up. */
static ir_operand built_struct(ir_builder *b, const ir_type *type)
{
    bool is_struct = managed_has_size(type) && type->kind == IR_TYPE_STRUCT;
    return is_struct ? dotnet_built_instance(b, type, true) : (ir_operand){0};
}

static bool may_be_cast(const ir_type *a, const ir_type *b)
{
    return managed_is(a, MANAGED_REFERENCE) && managed_is(b, MANAGED_REFERENCE) &&
           (managed_is_instance(a, b) || managed_is_instance(b, a));
}

static ir_operand address_in(managed_value value)
{
    return value.part_count ? value.parts[0] : ir_constant(64, 0);
}

static void offer_alias(const cases *cases, const ir_type *type, const ir_member *earlier,
                        managed_value value)
{
    ir_builder *b = cases->harness->b;
    if (earlier->type == type) {
        end_case(cases, address_in(value), begin_case(cases, earlier->name));
    } else if (may_be_cast(earlier->type, type)) {
        uint32_t next = begin_case(cases, earlier->name);
        ir_operand object = managed_cast(b, value, type);
        emit_assume(b, ir_emit_binary(b, IR_NOT_EQUAL, object, ir_constant(64, 0)));
        end_case(cases, object, next);
    }
}

managed_value dotnet_argument(const managed_task *harness, const managed_value *arguments,
                              uint32_t index)
{
    ir_builder *b = harness->b;
    const managed_method *method = harness->method;
    const ir_member *parameters = method->signature.members;
    const ir_type *type = parameters[index].type;
    const char *name = parameters[index].name;
    bool is_this = !index && method->has_this, is_reference = managed_is(type, MANAGED_REFERENCE);
    if (is_this && strcmp(method->name, ".ctor") == 0)
        return blank_receiver(b, method->owner);
    if (!is_reference && !managed_is(type, MANAGED_BYREF | MANAGED_POINTER)) {
        ir_operand cell = built_struct(b, type);
        return cell.kind ? managed_load(b, cell, type) : dotnet_input_value(b, type, name, false);
    }

    cases cases = {harness, name, ir_add_temporary(b, 64), ir_add_block(b)};
    bool is_present = is_this || harness->variant & AT_MAIN;
    if (harness->variant & WITH_NULLS && !is_present && !managed_is(type, MANAGED_BYREF))
        end_case(&cases, ir_constant(64, 0), begin_case(&cases, "null"));
    for (uint32_t i = 0; i < index && harness->variant & WITH_ALIASES; i++)
        offer_alias(&cases, type, &parameters[i], arguments[i]);
    bool is_never_null = is_present && is_reference;
    if (is_reference && !is_present) {
        uint32_t next = begin_case(&cases, "null");
        end_case(&cases, managed_new_null(b, type), next);
    }
    ir_operand input = is_reference                      ? dotnet_argument_object(b, type, is_this)
                       : managed_is(type, MANAGED_BYREF) ? built_struct(b, type->target)
                                                         : (ir_operand){0};
    end_case(&cases, input.kind ? input : address_in(dotnet_input_value(b, type, name, false)),
             cases.after);
    managed_value value = managed_scalar(b, type, cases.result);
    value.is_never_null = is_never_null;
    return value;
}
