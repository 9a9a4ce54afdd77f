/* Makes types, once each. */
#include "front/cil/types/types.h"
#include "base/words.h"
#include "front/cil/assembly/library.h"

enum { MAX_TYPE_NAME = 1024 };

static const char *const primitive_names[ELEMENT_OBJECT + 1] = {
    [ELEMENT_VOID] = "System.Void",     [ELEMENT_BOOLEAN] = "System.Boolean",
    [ELEMENT_CHAR] = "System.Char",     [ELEMENT_I1] = "System.SByte",
    [ELEMENT_U1] = "System.Byte",       [ELEMENT_I2] = "System.Int16",
    [ELEMENT_U2] = "System.UInt16",     [ELEMENT_I4] = "System.Int32",
    [ELEMENT_U4] = "System.UInt32",     [ELEMENT_I8] = "System.Int64",
    [ELEMENT_U8] = "System.UInt64",     [ELEMENT_R4] = "System.Single",
    [ELEMENT_R8] = "System.Double",     [ELEMENT_STRING] = "System.String",
    [ELEMENT_I] = "System.IntPtr",      [ELEMENT_U] = "System.UIntPtr",
    [ELEMENT_OBJECT] = "System.Object",
};

void cil_world_free(cil_world *world)
{
    map_free(&world->types);
    map_free(&world->methods);
    map_free(&world->resolved_tokens);
    map_free(&world->overrides);
    map_free(&world->treatments);
    map_free(&world->static_uses);
    map_free(&world->mentions);
    map_free(&world->leavings);
}

static uint64_t hash_type(const cil_type *type)
{
    uint64_t hash = hash_mix((uintptr_t)type->class, (uintptr_t)type->target);
    hash = hash_mix(hash, type->is_undefined ? hash_string(type->name) : type->rank);
    for (uint32_t i = 0; i < type->arguments.count; i++)
        hash = hash_mix(hash, type->arguments.items[i]->id);
    return hash | 1;
}

static bool same_type(const cil_type *a, const cil_type *b)
{
    if (a->class != b->class || a->target != b->target || a->rank != b->rank ||
        a->is_undefined != b->is_undefined || a->arguments.count != b->arguments.count)
        return false;
    for (uint32_t i = 0; i < a->arguments.count; i++)
        if (a->arguments.items[i] != b->arguments.items[i])
            return false;
    if (a->is_undefined)
        return strcmp(a->name, b->name) == 0;
    return a->class || a->element == b->element;
}

static cil_element class_element(const cil_world *world, const cil_class *class)
{
    if (class->assembly->is_model || class->assembly == world->library->framework)
        for (unsigned element = 0; element < COUNT_OF(primitive_names); element++)
            if (primitive_names[element] && strcmp(primitive_names[element], class->name) == 0)
                return element;
    const cil_metadata *metadata = cil_metadata_of(class);
    uint32_t base = cil_cell(metadata, class->token, TYPE_EXTENDS);
    if (cil_token_table(base) == TABLE_TYPE_SPEC || strcmp(class->name, "System.Enum") == 0)
        return ELEMENT_CLASS;
    /* TypeRef has its names in the same columns. */
    const char *name = cil_string_cell(metadata, base, TYPE_NAME);
    bool is_value = strcmp(cil_string_cell(metadata, base, TYPE_NAMESPACE), "System") == 0 &&
                    (strcmp(name, "ValueType") == 0 || strcmp(name, "Enum") == 0);
    return is_value ? ELEMENT_STRUCT : ELEMENT_CLASS;
}

static void add_class_name(text *name, const cil_type *type)
{
    for (const char *c = type->class->local_name; *c; c++) {
        if (*c == '`')
            c += strspn(c + 1, "0123456789");
        else
            text_append(name, c, 1);
    }
    for (uint32_t i = 0; i < type->arguments.count && name->count <= MAX_TYPE_NAME; i++)
        text_format(name, "%c%s", i ? ',' : '<', type->arguments.items[i]->name);
    if (type->arguments.count)
        text_add(name, ">");
}

static const char *type_name(arena *arena, const cil_type *type)
{
    text name = {0};
    if (type->class) {
        add_class_name(&name, type);
    } else if (!type->target) {
        text_format(&name, "%s%u", type->element == ELEMENT_TYPE_VARIABLE ? "!" : "!!", type->rank);
    } else if (type->is_outside) {
        text_format(&name, "the caller's own kind of %s", type->target->name);
    } else if (type->element == ELEMENT_ARRAY) {
        text_format(&name, "%s[%s", type->target->name, type->rank == 1 ? "*" : "");
        for (uint32_t i = 1; i < type->rank; i++)
            text_add(&name, ",");
        text_add(&name, "]");
    } else {
        text_add(&name, type->target->name);
        text_add(&name, type->element == ELEMENT_VECTOR  ? "[]"
                        : type->element == ELEMENT_BYREF ? "&"
                                                         : "*");
    }
    return text_finish(&name, arena);
}

static void inherit_from_part(cil_type *type, const cil_type *part)
{
    type->depth = MAX(type->depth, part->depth + 1);
    type->has_parameter |= part->has_parameter;
    type->has_unbound_parameter |= part->has_unbound_parameter;
}

static cil_type *intern(cil_world *world, cil_type wanted)
{
    uint64_t hash = hash_type(&wanted);
    wanted.same_hash = map_get_pointer(&world->types, hash);
    for (cil_type *type = wanted.same_hash; type; type = type->same_hash)
        if (same_type(type, &wanted))
            return type;

    if (wanted.target)
        inherit_from_part(&wanted, wanted.target);
    for (uint32_t i = 0; i < wanted.arguments.count; i++)
        inherit_from_part(&wanted, wanted.arguments.items[i]);
    if (wanted.class)
        wanted.element = class_element(world, wanted.class);
    wanted.name =
        wanted.name ? arena_string(world->arena, wanted.name) : type_name(world->arena, &wanted);
    if (wanted.depth > MAX_TYPE_DEPTH || strlen(wanted.name) > MAX_TYPE_NAME)
        return cil_damaged_type(world);
    if (wanted.is_undefined)
        wanted.problem = arena_format(world->arena, "the type %s has no model", wanted.name);
    wanted.world = world;
    wanted.view.name = wanted.name;
    wanted.view.target = wanted.target && !wanted.is_outside ? &wanted.target->view : NULL;
    wanted.id = ++world->type_count;
    wanted.arguments.items = arena_copy(world->arena, wanted.arguments.items,
                                        wanted.arguments.count * sizeof(cil_type *));
    cil_type *type = arena_copy(world->arena, &wanted, sizeof wanted);
    map_put_pointer(&world->types, hash, type);
    return type;
}

cil_type *cil_undefined_type(cil_world *world, const char *name, type_list arguments)
{
    return intern(world, (cil_type){.name = name, .arguments = arguments, .is_undefined = true});
}

cil_type *cil_damaged_type(cil_world *world)
{
    if (!world->damaged) {
        world->damaged = cil_undefined_type(world, "?", (type_list){0});
        world->damaged->problem = "a type is damaged, or nested too deeply";
    }
    return world->damaged;
}

cil_type *cil_class_type(cil_world *world, const cil_class *class, type_list arguments)
{
    if (arguments.count && arguments.count != class->parameters.count)
        return cil_damaged_type(world);
    return intern(world, (cil_type){.class = class->replacement ? class->replacement : class,
                                    .arguments = arguments});
}

cil_type *cil_named_type(cil_world *world, const char *name)
{
    const cil_class *class = cil_find_class(world->library, NULL, name);
    return class ? cil_class_type(world, class, (type_list){0})
                 : cil_undefined_type(world, name, (type_list){0});
}

cil_type *cil_primitive(cil_world *world, cil_element element)
{
    if (element >= COUNT_OF(primitive_names) || !primitive_names[element])
        return cil_damaged_type(world);
    if (!world->primitives[element])
        world->primitives[element] = cil_named_type(world, primitive_names[element]);
    return world->primitives[element];
}

cil_type *cil_derived_type(cil_world *world, cil_element element, cil_type *target, uint32_t rank)
{
    return intern(world, (cil_type){.element = element, .target = target, .rank = rank});
}

cil_type *cil_outside_type(cil_world *world, cil_type *supertype)
{
    return intern(world,
                  (cil_type){.element = ELEMENT_CLASS, .target = supertype, .is_outside = true});
}

cil_type *cil_parameter_type(cil_world *world, const char *name, cil_type *bound, uint32_t key)
{
    return intern(world, (cil_type){.element = ELEMENT_CLASS,
                                    .target = bound,
                                    .rank = key,
                                    .name = name,
                                    .is_outside = true,
                                    .is_parameter = true,
                                    .has_parameter = true,
                                    .has_unbound_parameter = key & 1});
}

bool cil_is_named(const cil_type *type, const char *name)
{
    return type->class && (type->class->assembly->is_model || type->class->model) &&
           strcmp(type->class->name, name) == 0;
}

cil_scope cil_scope_of(const cil_type *type)
{
    return (cil_scope){.assembly = type->class->assembly, .type_arguments = type->arguments};
}

bool cil_is_models_own(const cil_type *type)
{
    return type->class && type->class->assembly->is_model &&
           has_prefix(type->class->name, "Memprove.");
}

bool cil_is_in_runtime(const cil_type *type)
{
    return type->class && type->class->assembly->is_runtime;
}

bool cil_has_flag(const cil_type *type, uint32_t flag)
{
    return type->class && type->class->flags & flag;
}
