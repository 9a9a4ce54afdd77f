/* Finds the base and the interfaces of each type. A damaged file may have a class that derives from
 * itself, so every walk has a limit. */
#include "front/cil/assembly/library.h"
#include "front/cil/types/types.h"

enum { MAX_SUPERTYPES = 512, MAX_ANCESTRY_DEPTH = 64 };

static void add_all(type_vector *set, type_list types)
{
    for (uint32_t i = 0; i < types.count; i++) {
        bool is_new = true;
        vec_each (known, set)
            is_new &= *known != types.items[i];
        if (is_new)
            vec_push(set, types.items[i]);
    }
}

static type_list copy_list(cil_world *world, const type_vector *types)
{
    return (type_list){vec_to_arena(types, world->arena), types->count};
}

static cil_type *declared_base(cil_world *world, const cil_type *type)
{
    if (cil_is_array(type))
        return cil_named_type(world, "System.Array");
    if (type->is_outside && !cil_has_flag(type->target, TYPE_INTERFACE))
        return type->target;
    if (type->element == ELEMENT_OBJECT)
        return NULL;
    uint32_t token =
        type->class ? cil_cell(cil_metadata_of(type->class), type->class->token, TYPE_EXTENDS) : 0;
    if (!token)
        return cil_primitive(world, ELEMENT_OBJECT);
    cil_scope scope = cil_scope_of(type);
    return cil_resolve_type(world, &scope, token);
}

static void add_declared_interfaces(cil_world *world, const cil_type *type, type_vector *declared)
{
    static const char *const of_vectors[] = {"System.Collections.Generic.IList`1",
                                             "System.Collections.Generic.IReadOnlyList`1"};
    if (type->is_outside && cil_has_flag(type->target, TYPE_INTERFACE))
        vec_push(declared, type->target);
    for (size_t i = 0; type->element == ELEMENT_VECTOR && i < COUNT_OF(of_vectors); i++) {
        cil_type *element = type->target;
        const cil_class *class = cil_find_class(world->library, NULL, of_vectors[i]);
        vec_push(declared, cil_class_type(world, class, (type_list){&element, 1}));
    }
    if (cil_is_array(type))
        vec_push(declared, cil_named_type(world, "Memprove.IArray"));
    for (const cil_class *class = type->class; class; class = class->real) {
        cil_scope scope = {.assembly = class->assembly, .type_arguments = type->arguments};
        for (uint32_t i = 0; i < class->interfaces.count; i++)
            vec_push(declared, cil_resolve_type(world, &scope, class->interfaces.items[i]));
    }
}

static void find_supertypes(cil_world *world, cil_type *type, unsigned depth);

/* A cycle, or too long a chain, is cut with the damaged type. Every walk up the bases ends. */
static cil_type *finished(cil_world *world, cil_type *type, unsigned depth)
{
    if (depth < MAX_ANCESTRY_DEPTH)
        find_supertypes(world, type, depth + 1);
    if (type->ancestry == DONE && type->supertypes.count < MAX_SUPERTYPES)
        return type;
    type = cil_damaged_type(world);
    find_supertypes(world, type, 0);
    return type;
}

static void find_supertypes(cil_world *world, cil_type *type, unsigned depth)
{
    if (type->ancestry != NOT_STARTED)
        return;
    type->ancestry = STARTED;
    type_vector declared = {0}, all = {0};
    if (type != cil_damaged_type(world)) {
        cil_type *base = declared_base(world, type);
        type->base = base ? finished(world, base, depth) : NULL;
        add_declared_interfaces(world, type, &declared);
    }
    vec_each (interface, &declared)
        if (all.count < MAX_SUPERTYPES)
            add_all(&all, finished(world, *interface, depth)->supertypes);
    type->interfaces = copy_list(world, &all);
    if (type->base)
        add_all(&all, type->base->supertypes);
    vec_insert(&all, 0, type);
    type->supertypes = copy_list(world, &all);
    type->ancestry = DONE;
    vec_free(&declared);
    vec_free(&all);
}

void cil_find_supertypes(cil_world *world, cil_type *type)
{
    find_supertypes(world, type, 0);
}

bool cil_derives_from(cil_world *world, cil_type *type, const char *name)
{
    cil_find_supertypes(world, type);
    while (type && !cil_is_named(type, name))
        type = type->base;
    return type;
}

bool cil_is_bare_base(const cil_type *type)
{
    return type->arguments.count && cil_has_flag(type, TYPE_ABSTRACT);
}

bool cil_is_black_box(cil_world *world, cil_type *type)
{
    bool is_static = cil_has_flag(type, TYPE_ABSTRACT) && cil_has_flag(type, TYPE_SEALED);
    if (!cil_is_in_runtime(type) || type->element != ELEMENT_CLASS || is_static ||
        cil_has_flag(type, TYPE_INTERFACE))
        return false;
    cil_find_supertypes(world, type);
    for (; type && type->element != ELEMENT_OBJECT; type = type->base)
        if (cil_is_in_runtime(type) ? cil_is_public(type->class) && !type->class->parameters.count
                                    : !cil_is_bare_base(type))
            return true;
    return false;
}
