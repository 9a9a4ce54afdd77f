/* Reads signatures (ECMA-335 II.23.2) and type tokens. Modifiers are skipped: they never change a
 * value's layout, and compilers disagree about which ones the framework's methods carry. */
#include "front/cil/assembly/library.h"
#include "front/cil/types/objects.h"
#include "front/cil/types/types.h"

enum {
    CONVENTION = 0x0f,
    CONVENTION_VARIADIC = 0x05,
    CONVENTION_GENERIC = 0x10,
    CONVENTION_HAS_THIS = 0x20,
    MAX_LIST_LENGTH = 4096,
};

static cil_type *read_type(cil_world *world, const cil_scope *scope, bytes *from);

static uint32_t read_type_token(bytes *from)
{
    uint32_t coded = bytes_compressed(from);
    /* A TypeSpec is not allowed here, and would let a small file unfold without bound. */
    return coded & 2 ? 0 : cil_token(coded & 1 ? TABLE_TYPE_REF : TABLE_TYPE_DEF, coded >> 2);
}

static type_list read_list(cil_world *world, const cil_scope *scope, bytes *from, uint32_t count)
{
    if (count > from->left || count > MAX_LIST_LENGTH) {
        *from = (bytes){.failed = true};
        count = 1;
    }
    type_list list = {arena_array(world->arena, cil_type *, count), count};
    for (uint32_t i = 0; i < count; i++)
        list.items[i] = read_type(world, scope, from);
    return list;
}

static cil_signature read_signature(cil_world *world, const cil_scope *scope, bytes *from)
{
    uint32_t convention = bytes_u8(from);
    cil_signature signature = {.has_this = convention & CONVENTION_HAS_THIS,
                               .is_variadic = (convention & CONVENTION) == CONVENTION_VARIADIC};
    if (convention & CONVENTION_GENERIC)
        signature.generic_count = bytes_compressed(from);
    uint32_t count = bytes_compressed(from);
    signature.result = read_type(world, scope, from);
    signature.parameters = read_list(world, scope, from, count);
    return signature;
}

static cil_type *read_named(cil_world *world, const cil_scope *scope, bytes *from, uint32_t element,
                            bool is_generic)
{
    cil_type *type = cil_resolve_type(world, scope, read_type_token(from));
    if (is_generic) {
        type_list arguments = read_list(world, scope, from, bytes_compressed(from));
        /* The models are in a version of C# that cannot write T*. */
        if (cil_is_named(type, "Memprove.Pointer`1") && arguments.count)
            return cil_derived_type(world, ELEMENT_POINTER, arguments.items[0], 0);
        type = type->class ? cil_class_type(world, type->class, arguments)
                           : cil_undefined_type(world, type->name, arguments);
    }
    if (type->is_undefined && !type->element && type != cil_damaged_type(world))
        type->element = element == ELEMENT_CLASS ? ELEMENT_CLASS : ELEMENT_STRUCT;
    return type;
}

static cil_type *read_array(cil_world *world, const cil_scope *scope, bytes *from)
{
    cil_type *target = read_type(world, scope, from);
    uint32_t rank = bytes_compressed(from);
    /* The sizes and lower bounds that follow are no part of the type's identity. */
    for (unsigned list = 0; list < 2; list++)
        for (uint32_t count = bytes_compressed(from); count && !from->failed; count--)
            bytes_compressed(from);
    if (!rank || rank > MAX_RANK)
        return cil_damaged_type(world);
    return cil_derived_type(world, ELEMENT_ARRAY, target, rank);
}

static cil_type *read_unmodified(cil_world *world, const cil_scope *scope, bytes *from,
                                 uint32_t element)
{
    switch (element) {
    case ELEMENT_POINTER:
    case ELEMENT_BYREF:
    case ELEMENT_VECTOR:
        return cil_derived_type(world, element, read_type(world, scope, from), 0);
    case ELEMENT_ARRAY:
        return read_array(world, scope, from);
    case ELEMENT_STRUCT:
    case ELEMENT_CLASS:
        return read_named(world, scope, from, element, false);
    case ELEMENT_GENERIC:
        element = bytes_u8(from);
        return read_named(world, scope, from, element, true);
    case ELEMENT_TYPE_VARIABLE:
    case ELEMENT_METHOD_VARIABLE: {
        uint32_t number = bytes_compressed(from);
        const type_list *list =
            element == ELEMENT_TYPE_VARIABLE ? &scope->type_arguments : &scope->method_arguments;
        return number < list->count ? list->items[number]
                                    : cil_derived_type(world, element, NULL, number);
    }
    case ELEMENT_TYPED_REFERENCE:
        return cil_named_type(world, "System.TypedReference");
    case ELEMENT_FUNCTION:
        read_signature(world, scope, from);
        return cil_primitive(world, ELEMENT_I);
    default:
        return cil_primitive(world, element);
    }
}

static cil_type *read_type(cil_world *world, const cil_scope *scope, bytes *from)
{
    if (world->depth >= MAX_TYPE_DEPTH)
        *from = (bytes){.failed = true};
    uint32_t element = bytes_u8(from);
    while (element == ELEMENT_REQUIRED_MODIFIER || element == ELEMENT_OPTIONAL_MODIFIER ||
           element == ELEMENT_PINNED) {
        if (element != ELEMENT_PINNED)
            bytes_compressed(from);
        element = bytes_u8(from);
    }
    world->depth++;
    cil_type *type = read_unmodified(world, scope, from, element);
    world->depth--;
    return from->failed ? cil_damaged_type(world) : type;
}

/* Returns the name of the assembly that is said to define it, or NULL. */
static const char *add_referenced_name(text *name, const cil_assembly *assembly, uint32_t token,
                                       unsigned depth)
{
    const cil_metadata *metadata = &assembly->image.metadata;
    uint32_t parent = cil_cell(metadata, token, TYPE_REF_SCOPE);
    const char *home = assembly->name;
    if (cil_token_table(parent) == TABLE_TYPE_REF && depth < MAX_TYPE_DEPTH)
        home = add_referenced_name(name, assembly, parent, depth + 1);
    else
        text_add(name, cil_string_cell(metadata, token, TYPE_REF_NAMESPACE));
    if (cil_token_table(parent) == TABLE_ASSEMBLY_REF)
        home = cil_string_cell(metadata, parent, ASSEMBLY_REF_NAME);
    text_format(name, "%s%s", name->count ? "." : "",
                cil_string_cell(metadata, token, TYPE_REF_NAME));
    return home;
}

static cil_type *resolve_reference(cil_world *world, const cil_assembly *assembly, uint32_t token)
{
    uint64_t key = (uintptr_t)&assembly->image.metadata.tables[TABLE_TYPE_REF]
                       .cells[(size_t)3 * (cil_token_row(token) - 1)];
    cil_type *type = map_get_pointer(&world->resolved_tokens, key);
    if (type)
        return type;
    text name = {0};
    const char *home = add_referenced_name(&name, assembly, token, 0);
    const cil_class *class = cil_find_class(world->library, home, text_string(&name));
    type = class ? cil_class_type(world, class, (type_list){0})
                 : cil_undefined_type(world, text_string(&name), (type_list){0});
    vec_free(&name);
    map_put_pointer(&world->resolved_tokens, key, type);
    return type;
}

cil_type *cil_resolve_type(cil_world *world, const cil_scope *scope, uint32_t token)
{
    const cil_metadata *metadata = &scope->assembly->image.metadata;
    if (!cil_row_exists(metadata, token))
        return cil_damaged_type(world);
    switch (cil_token_table(token)) {
    case TABLE_TYPE_DEF:
        return cil_class_type(world, &scope->assembly->classes[cil_token_row(token)],
                              (type_list){0});
    case TABLE_TYPE_REF:
        return resolve_reference(world, scope->assembly, token);
    case TABLE_TYPE_SPEC: {
        bytes blob = cil_blob_cell(metadata, token, 0);
        return read_type(world, scope, &blob);
    }
    default:
        return cil_damaged_type(world);
    }
}

cil_type *cil_read_field_type(cil_world *world, const cil_scope *scope, bytes blob)
{
    bytes_u8(&blob);
    return read_type(world, scope, &blob);
}

type_list cil_read_types(cil_world *world, const cil_scope *scope, bytes blob)
{
    bytes_u8(&blob);
    return read_list(world, scope, &blob, bytes_compressed(&blob));
}

bool cil_read_is_pinned(cil_world *world, const cil_scope *scope, bytes *from)
{
    bytes ahead = *from;
    read_type(world, scope, from);
    uint32_t element = bytes_u8(&ahead);
    while (element == ELEMENT_REQUIRED_MODIFIER || element == ELEMENT_OPTIONAL_MODIFIER) {
        bytes_compressed(&ahead);
        element = bytes_u8(&ahead);
    }
    return element == ELEMENT_PINNED;
}

cil_signature cil_read_signature(cil_world *world, const cil_scope *scope, bytes blob)
{
    return read_signature(world, scope, &blob);
}

bool cil_same_signature(const cil_signature *a, const cil_signature *b)
{
    if (a->has_this != b->has_this || a->is_variadic != b->is_variadic ||
        a->generic_count != b->generic_count || a->result != b->result ||
        a->parameters.count != b->parameters.count)
        return false;
    for (uint32_t i = 0; i < a->parameters.count; i++)
        if (a->parameters.items[i] != b->parameters.items[i])
            return false;
    return true;
}
