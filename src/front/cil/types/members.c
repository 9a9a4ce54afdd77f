/* Resolves the tokens of fields and methods. A reference names a member by its name and its
 * signature as declared, so signatures are compared with the type variables left in. */
#include "front/cil/assembly/library.h"
#include "front/cil/types/types.h"

static cil_type *parent_type(cil_world *world, const cil_scope *scope, uint32_t token)
{
    const cil_assembly *assembly = scope->assembly;
    const cil_metadata *metadata = &assembly->image.metadata;
    if (!cil_row_exists(metadata, token))
        return cil_damaged_type(world);
    if (cil_token_table(token) == TABLE_MEMBER_REF) {
        token = cil_cell(metadata, token, MEMBER_REF_PARENT);
        if (cil_token_table(token) != TABLE_METHOD)
            return cil_resolve_type(world, scope, token);
    }
    const cil_class *class = NULL;
    if (cil_token_table(token) == TABLE_METHOD)
        class = assembly->method_owners[cil_token_row(token)];
    if (cil_token_table(token) == TABLE_FIELD)
        class = assembly->fields[cil_token_row(token)].owner;
    return class ? cil_class_type(world, class, (type_list){0}) : cil_damaged_type(world);
}

cil_field *cil_resolve_field(cil_world *world, const cil_scope *scope, uint32_t token)
{
    const cil_metadata *metadata = &scope->assembly->image.metadata;
    cil_type *parent = parent_type(world, scope, token);
    /* MemberRef has its name and signature in the same columns. */
    const char *name = cil_string_cell(metadata, token, FIELD_NAME);
    cil_scope own = {.assembly = scope->assembly, .type_arguments = parent->arguments};
    const char *problem = NULL;
    cil_find_supertypes(world, parent);
    for (cil_type *type = parent; type && type->class && !problem; type = type->base) {
        problem = cil_lay_out(world, type);
        bool by_row =
            cil_token_table(token) == TABLE_FIELD && type->class->assembly == scope->assembly;
        for (uint32_t i = 0; i < type->field_count; i++) {
            cil_field *field = &type->fields[i];
            bool matches = by_row ? field->token == token : strcmp(field->name, name) == 0;
            if (matches && (!problem || field->flags & MEMBER_STATIC))
                return field;
        }
    }
    cil_field *missing = arena_new(world->arena, cil_field);
    bytes signature = cil_blob_cell(metadata, token, FIELD_SIGNATURE);
    *missing =
        (cil_field){name, problem, parent, .type = cil_read_field_type(world, &own, signature)};
    if (!problem)
        missing->problem =
            arena_format(world->arena, "the field %s.%s has no model", parent->name, name);
    return missing;
}

static cil_method *new_method(cil_world *world, cil_type *owner, const char *name)
{
    cil_method *method = arena_new(world->arena, cil_method);
    method->id = ++world->method_count;
    method->owner = owner;
    method->name = name;
    method->full_name =
        arena_format(world->arena, "%s.%s", owner->class ? owner->class->name : owner->name, name);
    return method;
}

static bool same_list(type_list a, type_list b)
{
    return a.count == b.count &&
           (!a.count || memcmp(a.items, b.items, a.count * sizeof(cil_type *)) == 0);
}

cil_method *cil_method_of(cil_world *world, cil_type *owner, const cil_assembly *assembly,
                          uint32_t token, type_list arguments)
{
    uint64_t hash = hash_mix(owner->id, token);
    for (uint32_t i = 0; i < arguments.count; i++)
        hash = hash_mix(hash, arguments.items[i]->id);
    cil_method *first = map_get_pointer(&world->methods, hash | 1);
    for (cil_method *method = first; method; method = method->same_hash)
        if (method->owner == owner && method->token == token &&
            method->scope.assembly == assembly &&
            same_list(method->scope.method_arguments, arguments))
            return method;

    const cil_metadata *metadata = &assembly->image.metadata;
    cil_method *method = new_method(world, owner, cil_string_cell(metadata, token, METHOD_NAME));
    arguments.items =
        arena_copy(world->arena, arguments.items, arguments.count * sizeof(cil_type *));
    method->scope = (cil_scope){assembly, owner->arguments, arguments};
    method->token = token;
    method->flags = cil_cell(metadata, token, METHOD_FLAGS);
    method->signature =
        cil_read_signature(world, &method->scope, cil_blob_cell(metadata, token, METHOD_SIGNATURE));
    method->same_hash = first;
    map_put_pointer(&world->methods, hash | 1, method);
    return method;
}

cil_method *cil_method_named(cil_world *world, cil_type *owner, const char *name,
                             type_list arguments)
{
    uint32_t token = owner->class ? cil_class_method(owner->class, name) : 0;
    return token ? cil_method_of(world, owner, owner->class->assembly, token, arguments) : NULL;
}

static cil_signature declared_signature(cil_world *world, const cil_assembly *assembly,
                                        uint32_t token, type_list type_arguments)
{
    unsigned column =
        cil_token_table(token) == TABLE_METHOD ? METHOD_SIGNATURE : MEMBER_REF_SIGNATURE;
    return cil_read_signature(world, &(cil_scope){assembly, type_arguments, {0}},
                              cil_blob_cell(&assembly->image.metadata, token, column));
}

cil_signature cil_open_signature(cil_world *world, const cil_method *method,
                                 type_list type_arguments)
{
    return declared_signature(world, method->scope.assembly, method->token, type_arguments);
}

uint32_t cil_match_method(cil_world *world, const cil_class *class, type_list type_arguments,
                          const char *name, const cil_signature *signature)
{
    for (uint32_t token = class->first_method; token < class->method_end; token++) {
        if (strcmp(cil_string_cell(cil_metadata_of(class), token, METHOD_NAME), name) != 0)
            continue;
        cil_signature own = declared_signature(world, class->assembly, token, type_arguments);
        if (cil_same_signature(&own, signature))
            return token;
    }
    return 0;
}

static cil_method *find_by_signature(cil_world *world, cil_type *parent, const char *name,
                                     const cil_signature *signature, type_list arguments)
{
    cil_find_supertypes(world, parent);
    for (cil_type *type = parent; type && !type->is_undefined; type = type->base) {
        for (const cil_class *class = type->class; class; class = class->model) {
            uint32_t token = cil_match_method(world, class, (type_list){0}, name, signature);
            if (token)
                return cil_method_of(world, type, class->assembly, token, arguments);
        }
        /* A model that lacks a method does not inherit it: the real class may have its own. */
        if (!type->class || type->class->assembly->is_model || name[0] == '.')
            break;
    }
    return NULL;
}

/* A method of an array type, or one that nothing defines. */
static cil_method *missing_method(cil_world *world, cil_type *owner, const char *name,
                                  const cil_scope *scope, uint32_t token)
{
    const cil_metadata *metadata = &scope->assembly->image.metadata;
    unsigned column =
        cil_token_table(token) == TABLE_METHOD ? METHOD_SIGNATURE : MEMBER_REF_SIGNATURE;
    cil_signature signature =
        cil_read_signature(world, scope, cil_blob_cell(metadata, token, column));
    uint64_t hash = hash_mix(owner->id, hash_string(name)) & ~(uint64_t)1;
    cil_method *first = map_get_pointer(&world->methods, hash);
    for (cil_method *method = first; method; method = method->same_hash)
        if (method->owner == owner && strcmp(method->name, name) == 0 &&
            cil_same_signature(&method->signature, &signature))
            return method;
    cil_method *method = new_method(world, owner, name);
    method->scope = *scope;
    method->signature = signature;
    method->same_hash = first;
    map_put_pointer(&world->methods, hash, method);
    return method;
}

static cil_method *resolve(cil_world *world, const cil_scope *scope, uint32_t token,
                           type_list arguments)
{
    const cil_assembly *assembly = scope->assembly;
    const cil_metadata *metadata = &assembly->image.metadata;
    cil_type *parent = parent_type(world, scope, token);
    bool is_definition = cil_token_table(token) == TABLE_METHOD;
    if (is_definition && parent->class && parent->class->assembly == assembly)
        return cil_method_of(world, parent, assembly, token, arguments);
    if (!is_definition && cil_token_table(token) != TABLE_MEMBER_REF)
        token = 0;

    const char *name =
        cil_string_cell(metadata, token, is_definition ? METHOD_NAME : MEMBER_REF_NAME);
    cil_signature signature = declared_signature(world, assembly, token, (type_list){0});
    cil_method *method = find_by_signature(world, parent, name, &signature, arguments);
    if (method)
        return method;
    cil_scope own = {assembly, parent->arguments, arguments};
    return missing_method(world, parent, name, cil_is_array(parent) ? scope : &own, token);
}

cil_method *cil_resolve_method(cil_world *world, const cil_scope *scope, uint32_t token)
{
    if (cil_token_table(token) != TABLE_METHOD_SPEC)
        return resolve(world, scope, token, (type_list){0});
    const cil_metadata *metadata = &scope->assembly->image.metadata;
    bytes arguments = cil_blob_cell(metadata, token, METHOD_SPEC_ARGUMENTS);
    return resolve(world, scope, cil_cell(metadata, token, METHOD_SPEC_METHOD),
                   cil_read_types(world, scope, arguments));
}

/* A model with fields of its own cannot work on the real class's objects, and a constructor has
 * to set the real fields. A model without a body only says that the method exists. */
cil_method *cil_modelled(cil_world *world, cil_method *method)
{
    const cil_class *model = method->owner->class ? method->owner->class->model : NULL;
    if (!model || !method->token || method->scope.assembly->is_model)
        return method;
    for (uint32_t field = model->first_field; field < model->field_end; field++)
        if (!(cil_cell(cil_metadata_of(model), field, FIELD_FLAGS) & MEMBER_STATIC))
            return method;
    if (method->name[0] == '.')
        return method;
    cil_signature signature = cil_open_signature(world, method, (type_list){0});
    uint32_t token = cil_match_method(world, model, (type_list){0}, method->name, &signature);
    if (!token || !cil_has_body(&model->assembly->image, token))
        return method;
    return cil_method_of(world, method->owner, model->assembly, token,
                         method->scope.method_arguments);
}

uint32_t cil_argument_count(const cil_method *method)
{
    return method->signature.has_this + method->signature.parameters.count;
}

cil_type *cil_argument_type(cil_world *world, const cil_method *method, uint32_t index)
{
    if (index || !method->signature.has_this)
        return method->signature.parameters.items[index - method->signature.has_this];
    if (cil_is_value_type(method->owner))
        return cil_derived_type(world, ELEMENT_BYREF, method->owner, 0);
    return method->owner->element ? method->owner : cil_primitive(world, ELEMENT_OBJECT);
}

const char *cil_argument_name(cil_world *world, const cil_method *method, uint32_t index)
{
    uint32_t position = index + !method->signature.has_this;
    if (!position)
        return "this";
    if (method->token) {
        const cil_metadata *metadata = &method->scope.assembly->image.metadata;
        uint32_t end = cil_list_end(metadata, method->token, METHOD_PARAMS, TABLE_PARAM);
        for (uint32_t row = cil_cell(metadata, method->token, METHOD_PARAMS); row < end; row++)
            if (cil_cell(metadata, row, PARAM_SEQUENCE) == position)
                return cil_string_cell(metadata, row, PARAM_NAME);
    }
    return arena_format(world->arena, "argument%u", position);
}
