/* Finds the method that a virtual or interface call runs (ECMA-335 II.10.3 and II.12.2). */
#include "front/cil/assembly/library.h"
#include "front/cil/types/types.h"

static bool same_declaration(const cil_method *a, const cil_method *b)
{
    return a->owner == b->owner && a->token == b->token && a->scope.assembly == b->scope.assembly;
}

static cil_method *override_listed_by(cil_world *world, const cil_class *class, cil_type *type,
                                      const cil_method *declared)
{
    const cil_metadata *metadata = cil_metadata_of(class);
    cil_scope scope = {.assembly = class->assembly, .type_arguments = type->arguments};
    for (uint32_t i = 0; i < class->overrides.count; i++) {
        uint32_t row = class->overrides.items[i];
        uint32_t token = cil_cell(metadata, row, METHOD_IMPL_DECLARATION);
        unsigned column = cil_token_table(token) == TABLE_METHOD ? METHOD_NAME : MEMBER_REF_NAME;
        if (strcmp(cil_string_cell(metadata, token, column), declared->name) != 0 ||
            !same_declaration(cil_resolve_method(world, &scope, token), declared))
            continue;
        cil_method *body =
            cil_resolve_method(world, &scope, cil_cell(metadata, row, METHOD_IMPL_BODY));
        if (!body->token || body->scope.method_arguments.count)
            return body;
        return cil_method_of(world, body->owner->class == type->class ? type : body->owner,
                             body->scope.assembly, body->token, declared->scope.method_arguments);
    }
    return NULL;
}

static cil_method *explicit_override(cil_world *world, cil_type *type, const cil_method *declared)
{
    cil_method *found = override_listed_by(world, type->class, type, declared);
    return found || !type->class->real
               ? found
               : override_listed_by(world, type->class->real, type, declared);
}

static cil_method *namesake(cil_world *world, cil_type *type, const cil_method *declared)
{
    cil_signature signature = cil_open_signature(world, declared, declared->owner->arguments);
    for (const cil_class *class = type->class; class; class = class->real) {
        uint32_t token =
            cil_match_method(world, class, type->arguments, declared->name, &signature);
        if (token)
            return cil_method_of(world, type, class->assembly, token,
                                 declared->scope.method_arguments);
    }
    return NULL;
}

/* Goes down from the declaring class. A method with a new slot hides the name from there on. */
static cil_method *class_override(cil_world *world, cil_type *type, cil_method *declared)
{
    type_vector chain = {0};
    for (; type && type != declared->owner; type = type->base)
        vec_push(&chain, type);
    cil_method *current = type ? declared : NULL;
    bool is_hidden = false;
    while (current && chain.count) {
        cil_type *step = vec_pop(&chain);
        if (step->is_undefined)
            current = NULL;
        if (!step->class)
            continue;
        cil_method *found = explicit_override(world, step, declared);
        if (!found && current && current != declared)
            found = explicit_override(world, step, current);
        cil_method *named = is_hidden ? NULL : namesake(world, step, declared);
        if (named && named->flags & METHOD_VIRTUAL) {
            is_hidden = named->flags & METHOD_NEW_SLOT;
            found = found || is_hidden ? found : named;
        }
        current = found ? found : current;
    }
    vec_free(&chain);
    return current;
}

static bool lists(type_list types, const cil_type *type)
{
    for (uint32_t i = 0; i < types.count; i++)
        if (types.items[i] == type)
            return true;
    return false;
}

/* Through variance, an object may serve an interface with other type arguments. */
static cil_type *implemented_interface(cil_world *world, const cil_type *type, cil_type *interface)
{
    if (lists(type->supertypes, interface))
        return interface;
    for (uint32_t i = 0; i < type->supertypes.count; i++) {
        cil_type *own = type->supertypes.items[i];
        if (own->class == interface->class &&
            cil_is_instance(world, own, interface) == RELATION_YES)
            return own;
    }
    return NULL;
}

/* The body in the most specific interface. A base that nothing defines may have the method. */
static cil_method *default_body(cil_world *world, const cil_type *type, cil_method *declared)
{
    cil_method *best = declared;
    for (const cil_type *base = type; base; base = base->base)
        if (base->is_undefined)
            return NULL;
    for (uint32_t i = 0; i < type->supertypes.count; i++) {
        cil_type *interface = type->supertypes.items[i];
        if (!cil_has_flag(interface, TYPE_INTERFACE) || !lists(interface->supertypes, best->owner))
            continue;
        cil_method *found = explicit_override(world, interface, declared);
        best = found ? found : best;
    }
    return best;
}

static cil_method *interface_override(cil_world *world, cil_type *type, cil_method *declared)
{
    cil_type *interface = implemented_interface(world, type, declared->owner);
    if (!interface)
        return NULL;
    declared = cil_method_of(world, interface, declared->scope.assembly, declared->token,
                             declared->scope.method_arguments);
    cil_type *step = type;
    while (step && !lists(step->interfaces, interface))
        step = step->base;
    for (; step && step->class; step = step->base) {
        cil_method *found = explicit_override(world, step, declared);
        if (!found) {
            found = namesake(world, step, declared);
            if (found && (found->flags & MEMBER_ACCESS) != MEMBER_PUBLIC)
                continue;
        }
        if (found)
            return found->flags & METHOD_VIRTUAL ? class_override(world, type, found) : found;
    }
    return default_body(world, type, declared);
}

/* Arrays have no code of their own for these interfaces; the model ArrayOf<T> has it. */
static cil_method *array_override(cil_world *world, const cil_type *array, cil_method *declared)
{
    const cil_type *interface = declared->owner;
    cil_type *element = interface->arguments.count ? interface->arguments.items[0] : array->target;
    const cil_class *host = cil_find_class(world->library, NULL, "Memprove.ArrayOf`1");
    return cil_method_named(world, cil_class_type(world, host, (type_list){&element, 1}),
                            declared->name, (type_list){0});
}

static cil_method *find_override(cil_world *world, cil_type *type, cil_method *declared)
{
    cil_find_supertypes(world, type);
    if (!cil_has_flag(declared->owner, TYPE_INTERFACE))
        return class_override(world, type, declared);
    if (cil_is_array(type) &&
        (declared->owner->arguments.count || cil_is_named(declared->owner, "Memprove.IArray")))
        return array_override(world, type, declared);
    return interface_override(world, cil_is_array(type) ? type->base : type, declared);
}

cil_method *cil_find_override(cil_world *world, cil_type *type, cil_method *declared)
{
    uint64_t key = (uint64_t)type->id << 32 | declared->id;
    cil_method *found = map_get_pointer(&world->overrides, key);
    if (found)
        return found;
    found = find_override(world, type, declared);
    if (!found || !found->token || found->flags & METHOD_ABSTRACT)
        return NULL;
    map_put_pointer(&world->overrides, key, found);
    return found;
}
