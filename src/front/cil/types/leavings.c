/* Finds the methods that each claim depends on: a field's constructors and writers, a parameter's
 * callers, and the method that has a result. */
#include "front/cil/types/claims.h"

#include "front/cil/assembly/attributes.h"
#include "front/cil/types/classes.h"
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
               ? cil_is_same_field(cil_resolve_field(c->world, &user->scope, at->member),
                                   goal.field)
               : cil_is_same_method(cil_resolve_method(c->world, &user->scope, at->member),
                                    goal.method);
}

static const char *check_users(claims *c, claim goal)
{
    const char *name = goal.kind == CLAIM_FIELD ? goal.field->name : goal.method->name;
    for (const cil_mention *at = cil_own_mentions(c->world, name); at; at = at->next) {
        if (at->operation == OP_LDFLD || at->operation == OP_LDSFLD)
            continue;
        cil_method *user = cil_some_instance(c->world, at->user, at->method);
        bool is_followed =
            at->operation == OP_STFLD || at->operation == OP_STSFLD || cil_is_call(at->operation);
        if (is_about(c, user, at, goal) &&
            !(is_followed ? cil_survey_method(c, user, goal)
                          : at->operation >= OP_LDFLD &&
                                cil_goes_to_resize(c->world, user, at->next_offset)))
            return blame(c, user);
    }
    return NULL;
}

static const char *check_constructors(claims *c, claim goal)
{
    const cil_class *class = goal.field->owner->class;
    bool is_static = goal.field->flags & MEMBER_STATIC;
    const char *name = is_static ? ".cctor" : ".ctor";
    if (!cil_class_method(class, name) ||
        (is_static ? cil_is_thread_static(class->assembly, goal.field->token)
                   : cil_is_value_type(goal.field->owner)))
        return arena_format(c->world->arena, "%s may have its default", goal.field->name);
    for (uint32_t token = class->first_method; token < class->method_end; token++) {
        if (strcmp(cil_string_cell(cil_metadata_of(class), token, METHOD_NAME), name) != 0)
            continue;
        cil_method *constructor = cil_some_instance(c->world, class, token);
        if (!cil_survey_method(c, constructor, goal))
            return blame(c, constructor);
    }
    return NULL;
}

static const char *check_claim(claims *c, claim goal)
{
    if (goal.kind == CLAIM_ELEMENT) {
        const cil_method *filler = cil_find_null_filler(c, goal.element);
        c->sources |= FROM_CALLER;
        return filler ? blame(c, filler) : NULL;
    }
    if (goal.kind == CLAIM_FIELD) {
        bool is_open = !cil_is_own_state(c->world, goal.field);
        if (!(goal.field->flags & FIELD_INIT_ONLY) &&
            (is_open || cil_is_visible(c->world, goal.field->owner, goal.field->flags)))
            c->sources |= FROM_CALLER;
        /* Whoever makes an object has to fill its open fields. */
        bool is_callers_to_fill =
            is_open && (goal.field->flags & MEMBER_STATIC ||
                        !cil_makes_instances(c->world, goal.field->owner->class, true));
        const char *flaw = is_callers_to_fill ? NULL : check_constructors(c, goal);
        return flaw ? flaw : check_users(c, goal);
    }
    cil_method *method = cil_some_instance(c->world, goal.method->owner->class, goal.method->token);
    if (goal.kind != CLAIM_PARAMETER)
        return cil_survey_method(c, method, goal) ? NULL : blame(c, method);
    if (cil_is_visible(c->world, method->owner, method->flags))
        c->sources |= FROM_CALLER;
    /* Its calls may name another method. */
    return method->flags & METHOD_VIRTUAL ? blame(c, method) : check_users(c, goal);
}

static const char *find_flaw(cil_world *world, claim first, unsigned *sources)
{
    claims c = {.world = world};
    const char *flaw = NULL;
    vec_push(&c.all, first);
    for (uint32_t i = 0; i < c.all.count && !flaw; i++)
        flaw = i < MOST_CLAIMS ? check_claim(&c, c.all.items[i]) : "it has too many sources";
    *sources |= c.sources;
    vec_free(&c.all);
    return flaw;
}

const char *cil_why_field_may_be_null(cil_world *world, const cil_field *field, unsigned *sources)
{
    return find_flaw(world, (claim){CLAIM_FIELD, .field = field}, sources);
}

const char *cil_why_element_may_be_null(cil_world *world, const cil_type *element,
                                        unsigned *sources)
{
    return find_flaw(world, (claim){CLAIM_ELEMENT, .element = element}, sources);
}
