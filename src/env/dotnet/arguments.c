/* The cases of one argument: null or another argument on request, and else an input.
 *
 * An object with private fields comes in two ways. With arbitrary fields it covers every state, for
 * the proof, but confirms nothing. Fresh from a public constructor it is real, for the findings. */
#include "env/dotnet/arguments.h"

#include "env/dotnet/input_objects.h"
#include "env/dotnet/inputs.h"
#include "env/emit.h"
#include "front/cil/services.h"

enum { MAX_CONSTRUCTORS = 3 };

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

static bool has_private_state(const ir_type *type)
{
    if (!managed_is(type, MANAGED_DEFINED) ||
        managed_is(type, MANAGED_MODELLED | MANAGED_ABSTRACT) || !managed_has_layout(type) ||
        managed_is(type, MANAGED_STRING) ||
        (managed_is(type, MANAGED_VALUE) && type->kind != IR_TYPE_STRUCT))
        return false;
    for (; type; type = managed_base(type))
        for (uint32_t i = 0; i < type->member_count; i++)
            if (managed_is_private_state(type, i))
                return true;
    return false;
}

static managed_value blank_receiver(ir_builder *b, const ir_type *type)
{
    bool needs_subclass = managed_is(type, MANAGED_ABSTRACT) && !managed_is(type, MANAGED_VALUE);
    return managed_blank_receiver(b, needs_subclass ? managed_outside_type(type) : type);
}

static ir_operand construct(const managed_task *harness, const managed_method *constructor)
{
    ir_builder *b = harness->b;
    const ir_type *signature = &constructor->signature;
    managed_value *arguments =
        arena_array(&b->program->arena, managed_value, signature->member_count);
    arguments[0] = blank_receiver(b, constructor->owner);
    for (uint32_t i = 1; i < signature->member_count; i++)
        arguments[i] =
            dotnet_input_value(b, signature->members[i].type, signature->members[i].name, false);
    managed_call_constructor(b, constructor, arguments, harness->ending);
    return arguments[0].parts[0];
}

/* Without loops or calls, a constructor cannot spoil the proof that it is no part of. */
static void offer_constructed(const cases *cases, const ir_type *type)
{
    if (!has_private_state(type))
        return;
    arena *arena = &cases->harness->b->program->arena;
    uint32_t position = 0;
    for (uint32_t number = 1; number <= MAX_CONSTRUCTORS; number++) {
        const managed_method *constructor = managed_next_simple_constructor(type, &position);
        if (!constructor)
            return;
        uint32_t next = begin_case(cases, arena_format(arena, "new from constructor %u", number));
        end_case(cases, construct(cases->harness, constructor), next);
    }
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
    if (!is_reference && !managed_is(type, MANAGED_BYREF | MANAGED_POINTER))
        return dotnet_input_value(b, type, name, false);

    cases cases = {harness, name, ir_add_temporary(b, 64), ir_add_block(b)};
    bool is_present = is_this || harness->variant & AT_MAIN;
    if (harness->variant & WITH_NULLS && !is_present && !managed_is(type, MANAGED_BYREF))
        end_case(&cases, ir_constant(64, 0), begin_case(&cases, "null"));
    for (uint32_t i = 0; i < index && harness->variant & WITH_ALIASES; i++)
        offer_alias(&cases, type, &parameters[i], arguments[i]);
    if (is_reference || is_this)
        offer_constructed(&cases, is_reference ? type : type->target);
    bool is_never_null = is_present && is_reference;
    end_case(&cases,
             is_never_null ? dotnet_input_object(b, type)
                           : address_in(dotnet_input_value(b, type, name, false)),
             cases.after);
    managed_value value = managed_scalar(b, type, cases.result);
    value.is_never_null = is_never_null;
    return value;
}
