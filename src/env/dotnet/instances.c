/* A proof builds an argument only if the calls are the one way to change it; otherwise made-up
 * fields cover more. The search for errors builds whatever a public call can make. */
#include "env/dotnet/instances.h"

#include "env/dotnet/plan.h"
#include "ir/client.h"

static bool has_private_state(const ir_type *type)
{
    if (!managed_is(type, MANAGED_DEFINED | MANAGED_OUTSIDE) ||
        managed_is(type, MANAGED_MODELLED | MANAGED_STRING) || !managed_has_layout(type) ||
        (managed_is(type, MANAGED_VALUE) && type->kind != IR_TYPE_STRUCT) ||
        managed_derives_from(type, "System.Delegate"))
        return false;
    for (; type; type = managed_base(type))
        for (uint32_t i = 0; !managed_is(type, MANAGED_MODELLED) && i < type->member_count; i++)
            if (managed_is_private_state(type, i))
                return true;
    return false;
}

const managed_operations *dotnet_operations(ir_builder *b, const ir_type *type)
{
    map *known = &dotnet_plan_of(b)->operations_by_type;
    if (!map_get(known, (uintptr_t)type)) {
        managed_operations found = managed_operations_of(type);
        map_put_pointer(known, (uintptr_t)type,
                        arena_copy(&b->program->arena, &found, sizeof found));
    }
    return map_get_pointer(known, (uintptr_t)type);
}

bool dotnet_takes_instance(const ir_type *parameter, const ir_type *exact)
{
    if (managed_is(parameter, MANAGED_BYREF))
        return managed_is(exact, MANAGED_VALUE) && parameter->target == exact;
    return managed_is_or_extends(exact, parameter);
}

bool dotnet_is_constructor(const managed_method *method)
{
    return strcmp(method->name, ".ctor") == 0;
}

const char *dotnet_call_name(ir_builder *b, const managed_method *method)
{
    arena *arena = &b->program->arena;
    if (dotnet_is_constructor(method))
        return arena_format(arena, "new %s", method->owner->name);
    const char *dot = strrchr(method->name, '.');
    return arena_format(arena, "%s.%s", method->owner->name, dot ? dot + 1 : method->name);
}

const char *dotnet_call_step(ir_builder *b, const managed_method *method)
{
    return arena_format(&b->program->arena, CLIENT_STEP "%s", dotnet_call_name(b, method));
}

uint32_t dotnet_count_instances(const managed_method *method, const ir_type *exact)
{
    uint32_t count = method->has_this && !dotnet_is_constructor(method);
    for (uint32_t i = method->has_this; i < method->signature.member_count; i++)
        count += dotnet_takes_instance(method->signature.members[i].type, exact);
    return count;
}

bool dotnet_is_maker(const managed_method *method, const ir_type *exact)
{
    const ir_type *result = method->signature.target;
    return dotnet_is_constructor(method) ||
           (!method->has_this && result && managed_is_or_extends(exact, result));
}

/* One that has references and a maker is like a null until that has run. */
bool dotnet_starts_as_default(ir_builder *b, const ir_type *type)
{
    if (!managed_is(type, MANAGED_VALUE) || managed_is(type, MANAGED_IN_FRAMEWORK))
        return false;
    const managed_operations *all = dotnet_operations(b, type);
    bool has_maker = false;
    for (uint32_t i = 0; i < all->count; i++)
        has_maker |= dotnet_is_maker(all->items[i].method, type);
    return !has_maker || (managed_is_inert(type) && !managed_is(type, MANAGED_HAS_REFERENCES));
}

static bool can_be_built(ir_builder *b, const ir_type *type)
{
    const managed_operations *all = dotnet_operations(b, type);
    bool has_maker = dotnet_starts_as_default(b, type),
         covers_all = !all->why_partial &&
                      (!all->lends_arrays || dotnet_plan_of(b)->source == INSTANCES_BLURRED);
    bool is_for_errors = only_looks_for_errors(dotnet_plan_of(b));
    for (const managed_operation *o = all->items; o < all->items + all->count; o++) {
        has_maker |= (o->is_public || !is_for_errors) && dotnet_is_maker(o->method, type);
        covers_all &= dotnet_count_instances(o->method, type) <= MOST_HELD_INSTANCES;
    }
    if (!is_for_errors && !dotnet_plan_of(b)->why_made_up)
        dotnet_plan_of(b)->why_made_up = all->why_partial;
    return has_maker && (is_for_errors || covers_all);
}

ir_operand dotnet_built_instance(ir_builder *b, const ir_type *type, bool is_argument)
{
    dotnet_plan *plan = dotnet_plan_of(b);
    if (!has_private_state(type))
        return (ir_operand){0};
    plan->has_private_state = true;
    if (plan->source == INSTANCES_MADE_UP || (!only_looks_for_errors(plan) && !is_argument) ||
        !can_be_built(b, type))
        return (ir_operand){0};
    plan->has_built_argument |= is_argument;
    if (!plan->other_user)
        plan->other_user = dotnet_operations(b, type)->other_user;
    if (is_argument)
        plan->most_operations = MAX(plan->most_operations, dotnet_operations(b, type)->count);
    return managed_call_written(b, is_argument ? plan->used_instance : plan->new_instance, type);
}
