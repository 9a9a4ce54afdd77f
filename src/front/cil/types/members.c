/* Resolves the tokens of fields and methods. A reference names a member by its name and its
 * signature as declared, so signatures are compared with the type variables left in. */
#include "base/files.h"
#include "base/words.h"
#include "front/cil/assembly/library.h"
#include "front/cil/types/objects.h"
#include "front/cil/types/source_names.h"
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

/* The runtime's code may use a model's private fields only where both mean the same. Returns
 * whether this is such a field, and gives it the offset that it has here. */
static bool place_shared_field(cil_field *field)
{
    const cil_type *owner = field->owner;
    bool is_span =
        cil_is_named(owner, "System.Span`1") || cil_is_named(owner, "System.ReadOnlySpan`1");
    if (is_span && is_listed(field->name, "_reference _length")) {
        field->offset = field->type->element == ELEMENT_BYREF ? 0 : POINTER_SIZE;
        return true;
    }
    if (owner->element == ELEMENT_STRING)
        return is_listed(field->name, "_firstChar _stringLength");
    return cil_is_value_type(owner) && owner->element != ELEMENT_STRUCT &&
           is_listed(field->name, "m_value _value");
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
            if (scope->assembly->is_runtime && type->class->assembly->is_model)
                matches = matches && (field->flags & MEMBER_ACCESS) == MEMBER_PUBLIC;
            if (matches && (!problem || field->flags & MEMBER_STATIC))
                return field;
        }
    }
    cil_field *missing = arena_new(world->arena, cil_field);
    bytes signature = cil_blob_cell(metadata, token, FIELD_SIGNATURE);
    *missing =
        (cil_field){name, problem, parent, .type = cil_read_field_type(world, &own, signature)};
    if (!problem && !(scope->assembly->is_runtime && place_shared_field(missing)))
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
    method->full_name = cil_source_method_name(world->arena, owner, name);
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

/* The model NAMEOfEach<T> serves the overloads of NAME for each type of number, and
 * NAMEOfIntegers<T> those for integers. They also serve the classes that derive from theirs. */
static cil_method *match_family(cil_world *world, cil_type *owner, const char *name,
                                const cil_signature *signature)
{
    static const cil_element numbers[] = {
        ELEMENT_R4, ELEMENT_R8, ELEMENT_CHAR, ELEMENT_I1, ELEMENT_U1, ELEMENT_I2, ELEMENT_U2,
        ELEMENT_I4, ELEMENT_U4, ELEMENT_I8,   ELEMENT_U8, ELEMENT_I,  ELEMENT_U};
    enum { FLOAT_COUNT = 2 };
    const cil_class *class = owner->class;
    const cil_metadata *metadata = cil_metadata_of(class);
    for (uint32_t token = class->first_method; token < class->method_end; token++) {
        const char *own = cil_string_cell(metadata, token, METHOD_NAME);
        if (!has_prefix(own, name) || !is_listed(own + strlen(name), "OfEach OfIntegers"))
            continue;
        for (size_t i = has_suffix(own, "OfEach") ? 0 : FLOAT_COUNT; i < COUNT_OF(numbers); i++) {
            cil_type *number = cil_primitive(world, numbers[i]);
            cil_scope scope = {class->assembly, .method_arguments = {&number, 1}};
            cil_signature instance =
                cil_read_signature(world, &scope, cil_blob_cell(metadata, token, METHOD_SIGNATURE));
            instance.generic_count = 0;
            if (cil_same_signature(&instance, signature))
                return cil_method_of(world, owner, class->assembly, token, scope.method_arguments);
        }
    }
    return NULL;
}

static cil_method *find_declared(cil_world *world, cil_type *type, const char *name,
                                 const cil_signature *signature, type_list arguments)
{
    for (const cil_class *class = type->class; class;
         class = class->model ? class->model : class->real) {
        uint32_t token = cil_match_method(world, class, (type_list){0}, name, signature);
        if (token)
            return cil_method_of(world, type, class->assembly, token, arguments);
        bool is_own_model = class == type->class && class->assembly->is_model;
        for (cil_type *level = type;
             is_own_model && level && level->class && level->class->assembly->is_model;
             level = level->base) {
            cil_method *member = match_family(world, level, name, signature);
            if (member)
                return member;
        }
    }
    return NULL;
}

static cil_method *find_by_signature(cil_world *world, cil_type *parent, const char *name,
                                     const cil_signature *signature, type_list arguments)
{
    cil_find_supertypes(world, parent);
    for (cil_type *type = parent; type && !type->is_undefined; type = type->base) {
        cil_method *method = find_declared(world, type, name, signature, arguments);
        if (method)
            return method;
        /* A model that lacks a method does not inherit it: the real class may have its own. */
        if (!type->class || (type->class->assembly->is_model && !type->class->real) ||
            name[0] == '.')
            break;
    }
    return NULL;
}

/* A method of an array type, or one that nothing defines. */
static cil_method *missing_method(cil_world *world, cil_type *owner, const char *name,
                                  const cil_scope *scope, bytes blob)
{
    cil_signature signature = cil_read_signature(world, scope, blob);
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
    bytes blob =
        cil_blob_cell(metadata, token, is_definition ? METHOD_SIGNATURE : MEMBER_REF_SIGNATURE);
    return missing_method(world, parent, name, cil_is_array(parent) ? scope : &own, blob);
}

cil_method *cil_method_shape(cil_world *world, const cil_scope *scope, bytes blob)
{
    return missing_method(world, cil_primitive(world, ELEMENT_I), "calli", scope, blob);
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

static bool has_instance_fields(const cil_class *model)
{
    for (uint32_t field = model->first_field; field < model->field_end; field++)
        if (!(cil_cell(cil_metadata_of(model), field, FIELD_FLAGS) & MEMBER_STATIC))
            return true;
    return false;
}

/* Such as a span, whose real fields are not those that the models know. */
static bool passes_real_container(const cil_signature *signature)
{
    for (uint32_t i = 0; i <= signature->parameters.count; i++) {
        const cil_type *type = i ? signature->parameters.items[i - 1] : signature->result;
        if (type->arguments.count && type->class && type->class->model &&
            has_instance_fields(type->class->model))
            return true;
    }
    return false;
}

/* A model with fields of its own cannot work on the real class's objects, and a constructor has
 * to set the real fields. A model without a body only says that the method exists. */
cil_method *cil_modelled(cil_world *world, cil_method *method)
{
    const cil_class *model = method->owner->class ? method->owner->class->model : NULL;
    if (!model || !method->token || method->scope.assembly->is_model)
        return method;
    if (method->name[0] == '.' || has_instance_fields(model) ||
        passes_real_container(&method->signature))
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

/* The argument's row of the table Param, or 0. */
static uint32_t parameter_row(const cil_method *method, uint32_t index)
{
    uint32_t position = index + !method->signature.has_this;
    if (!method->token || !position)
        return 0;
    const cil_metadata *metadata = &method->scope.assembly->image.metadata;
    uint32_t end = cil_list_end(metadata, method->token, METHOD_PARAMS, TABLE_PARAM);
    for (uint32_t row = cil_cell(metadata, method->token, METHOD_PARAMS); row < end; row++)
        if (cil_cell(metadata, row, PARAM_SEQUENCE) == position)
            return row;
    return 0;
}

bool cil_is_output(const cil_method *method, uint32_t index)
{
    enum { PARAM_IN = 1, PARAM_OUT = 2 };
    uint32_t row = parameter_row(method, index);
    return row && (cil_cell(&method->scope.assembly->image.metadata, row, PARAM_FLAGS) &
                   (PARAM_IN | PARAM_OUT)) == PARAM_OUT;
}

const char *cil_argument_name(cil_world *world, const cil_method *method, uint32_t index)
{
    uint32_t position = index + !method->signature.has_this, row = parameter_row(method, index);
    if (row)
        return cil_string_cell(&method->scope.assembly->image.metadata, row, PARAM_NAME);
    return position ? arena_format(world->arena, "argument%u", position) : "this";
}
