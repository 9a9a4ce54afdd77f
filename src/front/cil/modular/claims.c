/* Finds the methods that each claim depends on: a field's constructors and writers, a parameter's
 * callers, and the method that has a result. */
#include "front/cil/modular/claims.h"

#include "front/cil/types/classes.h"
#include "front/cil/types/mentions.h"
#include "front/cil/types/stack_effect.h"

enum { MOST_CLAIMS = 200 };

static const char *blame(const claims *c, const cil_method *method)
{
    return arena_format(c->world->arena, "see %s", method->full_name);
}

static bool is_about(const claims *c, const cil_method *user, const cil_mention *at, claim goal)
{
    if ((at->operation >= OP_LDFLD) != (goal.kind == CLAIM_FIELD))
        return false;
    return goal.kind == CLAIM_FIELD
               ? is_same_field(cil_resolve_field(c->world, &user->scope, at->member), goal.field)
               : is_same_method(cil_resolve_method(c->world, &user->scope, at->member),
                                goal.method);
}

static const char *check_users_in(claims *c, const cil_assembly *assembly, claim goal)
{
    const char *name = goal.kind == CLAIM_FIELD ? goal.field->name : goal.method->name;
    for (const cil_mention *at = cil_mentions_of(c->world, assembly, name); at; at = at->next) {
        if (at->operation == OP_LDFLD || at->operation == OP_LDSFLD)
            continue;
        cil_method *user = cil_some_instance(
            c->world, assembly->method_owners[cil_token_row(at->method)], at->method);
        bool is_followed =
            at->operation == OP_STFLD || at->operation == OP_STSFLD || cil_is_call(at->operation);
        if (is_about(c, user, at, goal) && !(is_followed && survey_method(c, user, goal)))
            return blame(c, user);
    }
    return NULL;
}

static const char *check_users(claims *c, claim goal)
{
    const cil_library *library = c->world->library;
    const assembly_list *lists[] = {&library->inputs, &library->references};
    const char *flaw = NULL;
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        vec_each (assembly, lists[i])
            if (!flaw && is_own_assembly(*assembly))
                flaw = check_users_in(c, *assembly, goal);
    return flaw;
}

static const char *check_constructors(claims *c, claim goal)
{
    const cil_class *class = goal.field->owner->class;
    bool is_static = goal.field->flags & MEMBER_STATIC;
    const char *name = is_static ? ".cctor" : ".ctor";
    if (!cil_class_method(class, name) || (!is_static && cil_is_value_type(goal.field->owner)))
        return arena_format(c->world->arena, "%s may have its default", goal.field->name);
    for (uint32_t token = class->first_method; token < class->method_end; token++) {
        if (strcmp(cil_string_cell(cil_metadata_of(class), token, METHOD_NAME), name) != 0)
            continue;
        cil_method *constructor = cil_some_instance(c->world, class, token);
        if (!survey_method(c, constructor, goal))
            return blame(c, constructor);
    }
    return NULL;
}

static const char *check_claim(claims *c, claim goal)
{
    if (goal.kind == CLAIM_FIELD) {
        c->sources |= cil_is_private_state(goal.field) ? 0 : FROM_CALLER;
        const char *flaw = check_constructors(c, goal);
        return flaw ? flaw : check_users(c, goal);
    }
    cil_method *method = cil_some_instance(c->world, goal.method->owner->class, goal.method->token);
    if (goal.kind != CLAIM_PARAMETER)
        return survey_method(c, method, goal) ? NULL : blame(c, method);
    c->sources |= FROM_CALLER;
    /* Its calls may name another method. */
    return method->flags & METHOD_VIRTUAL ? blame(c, method) : check_users(c, goal);
}

const char *why_field_may_be_null(cil_world *world, const cil_field *field, unsigned *sources)
{
    claims c = {.world = world};
    const char *flaw = NULL;
    vec_push(&c.all, (claim){CLAIM_FIELD, .field = field});
    for (uint32_t i = 0; i < c.all.count && !flaw; i++)
        flaw = i < MOST_CLAIMS ? check_claim(&c, c.all.items[i]) : "it has too many sources";
    *sources |= c.sources;
    vec_free(&c.all);
    return flaw;
}
