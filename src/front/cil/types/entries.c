/* The methods that can be entries: their names, and their instances if they are generic. */
#include "front/cil/assembly/library.h"
#include "front/cil/types/classes.h"
#include "front/cil/types/own_code.h"

static const char *method_name(const cil_class *owner, uint32_t method)
{
    return cil_string_cell(cil_metadata_of(owner), method, METHOD_NAME);
}

static bool is_overloaded(const cil_entry *entry)
{
    const cil_class *owner = entry->owner;
    const char *name = method_name(owner, entry->method);
    for (uint32_t other = owner->first_method; other < owner->method_end; other++)
        if (other != entry->method && strcmp(method_name(owner, other), name) == 0)
            return true;
    return false;
}

static void add_parameters(text *name, const cil_library *library, const cil_entry *entry)
{
    arena scratch = {0};
    cil_world world = {.library = library, .arena = &scratch};
    bytes blob = cil_blob_cell(cil_metadata_of(entry->owner), entry->method, METHOD_SIGNATURE);
    cil_signature signature =
        cil_read_signature(&world, &(cil_scope){.assembly = entry->owner->assembly}, blob);
    if (signature.generic_count)
        text_format(name, "`%u", signature.generic_count);
    text_add(name, "(");
    for (uint32_t i = 0; i < signature.parameters.count; i++)
        text_format(name, "%s%s", i ? "," : "", signature.parameters.items[i]->name);
    text_add(name, ")");
    const char *own = method_name(entry->owner, entry->method);
    if (strcmp(own, "op_Explicit") == 0 || strcmp(own, "op_Implicit") == 0)
        text_format(name, ":%s", signature.result->name);
    cil_world_free(&world);
    arena_free(&scratch);
}

uint32_t cil_entry_count(const cil_library *library)
{
    return library->entries.count;
}

const char *cil_entry_name(cil_library *library, uint32_t entry)
{
    cil_entry *chosen = &library->entries.items[entry];
    if (!chosen->name) {
        text name = {0};
        text_format(&name, "%s.%s", chosen->owner->name,
                    method_name(chosen->owner, chosen->method));
        if (is_overloaded(chosen))
            add_parameters(&name, library, chosen);
        chosen->name = text_finish(&name, &library->arena);
    }
    return chosen->name;
}

cil_entry_facts cil_describe_entry(const cil_library *library, uint32_t entry)
{
    const cil_entry *chosen = &library->entries.items[entry];
    const cil_class *owner = chosen->owner;
    uint32_t flags = cil_cell(cil_metadata_of(owner), chosen->method, METHOD_FLAGS);
    return (cil_entry_facts){.class_name = owner->name,
                             .method_name = method_name(owner, chosen->method),
                             .is_main = chosen->method == owner->assembly->image.entry_point,
                             .is_finaliser =
                                 flags & METHOD_VIRTUAL &&
                                 strcmp(method_name(owner, chosen->method), "Finalize") == 0,
                             .is_public = (flags & MEMBER_ACCESS) == MEMBER_PUBLIC,
                             .is_in_public_class = cil_is_public(owner)};
}

bool cil_has_main(const cil_library *library)
{
    return library->has_main;
}

bool cil_has_public_class(const cil_library *library)
{
    return library->has_public_class;
}

/* The first constraint on the parameter in this row that the argument does not meet, or NULL. */
static cil_type *unmet_constraint(cil_world *world, const cil_scope *scope, uint32_t parameter,
                                  cil_type *argument)
{
    const cil_metadata *metadata = &scope->assembly->image.metadata;
    cil_each_row (row, metadata, TABLE_CONSTRAINT) {
        if (cil_cell(metadata, row, CONSTRAINT_PARAM) != parameter)
            continue;
        cil_type *bound = cil_resolve_type(world, scope, cil_cell(metadata, row, CONSTRAINT_TYPE));
        if (cil_is_instance(world, argument, bound) != RELATION_YES)
            return bound;
    }
    return NULL;
}

/* The first of these that fits, else the type that a constraint names. The scope holds *argument.
 */
static void choose_type_argument(cil_world *world, const cil_scope *scope, uint32_t parameter,
                                 cil_type **argument)
{
    static const cil_element choices[] = {ELEMENT_OBJECT, ELEMENT_I4, ELEMENT_STRING};
    uint32_t flags = cil_cell(&scope->assembly->image.metadata, parameter, GENERIC_PARAM_FLAGS);
    for (size_t i = 0; i < COUNT_OF(choices); i++) {
        *argument = cil_primitive(world, choices[i]);
        if (!(flags & (cil_is_reference(*argument) ? GENERIC_STRUCT : GENERIC_CLASS)) &&
            !unmet_constraint(world, scope, parameter, *argument))
            return;
    }
    *argument = cil_primitive(world, flags & GENERIC_STRUCT ? ELEMENT_I4 : ELEMENT_OBJECT);
    if (!(flags & GENERIC_STRUCT))
        *argument = unmet_constraint(world, scope, parameter, *argument);
}

static token_list parameters_of(const cil_metadata *metadata, uint32_t owner)
{
    enum { GENERIC_SIGNATURE = 0x10 };
    token_list rows = {0};
    bytes signature = cil_token_table(owner) == TABLE_METHOD
                          ? cil_blob_cell(metadata, owner, METHOD_SIGNATURE)
                          : (bytes){0};
    if (signature.left && !(bytes_u8(&signature) & GENERIC_SIGNATURE))
        return rows;
    cil_each_row (row, metadata, TABLE_GENERIC_PARAM)
        if (cil_cell(metadata, row, GENERIC_PARAM_OWNER) == owner)
            vec_push(&rows, row);
    return rows;
}

/* A constraint may name any of the parameters, so all stand for `object` until they are chosen. */
static void fill_type_arguments(cil_world *world, cil_scope *scope, uint32_t owner, type_list *list)
{
    token_list rows = parameters_of(&scope->assembly->image.metadata, owner);
    *list = (type_list){arena_array(world->arena, cil_type *, rows.count), rows.count};
    for (uint32_t i = 0; i < rows.count; i++)
        list->items[i] = cil_primitive(world, ELEMENT_OBJECT);
    for (uint32_t i = 0; i < rows.count; i++)
        choose_type_argument(world, scope, rows.items[i], &list->items[i]);
    vec_free(&rows);
}

cil_method *cil_some_method(cil_world *world, cil_type *owner, uint32_t token)
{
    cil_scope scope = cil_scope_of(owner);
    fill_type_arguments(world, &scope, token, &scope.method_arguments);
    return cil_method_of(world, owner, scope.assembly, token, scope.method_arguments);
}

cil_method *cil_some_instance(cil_world *world, const cil_class *class, uint32_t token)
{
    cil_scope scope = {.assembly = class->assembly};
    if (class->parameters.count)
        fill_type_arguments(world, &scope, class->token, &scope.type_arguments);
    fill_type_arguments(world, &scope, token, &scope.method_arguments);
    cil_type *owner = cil_class_type(world, class, scope.type_arguments);
    if (!owner->class)
        owner = cil_class_type(world, class, (type_list){0});
    return cil_method_of(world, owner, scope.assembly, token, scope.method_arguments);
}

cil_method *cil_entry_method(cil_world *world, uint32_t entry)
{
    const cil_entry *chosen = &world->library->entries.items[entry];
    return cil_some_instance(world, chosen->owner, chosen->method);
}

/* Only a constraint of the program's own says which of its code an argument may run. */
static cil_type *bound_of_parameter(cil_world *world, const cil_scope *scope, uint32_t parameter)
{
    const cil_metadata *metadata = &scope->assembly->image.metadata;
    cil_each_row (row, metadata, TABLE_CONSTRAINT) {
        if (cil_cell(metadata, row, CONSTRAINT_PARAM) != parameter)
            continue;
        cil_type *bound = cil_resolve_type(world, scope, cil_cell(metadata, row, CONSTRAINT_TYPE));
        if (cil_is_own_type(bound))
            return bound;
    }
    return cil_primitive(world, ELEMENT_OBJECT);
}

/* In the constraints, the parameters stand for unbound ones without constraints. */
static void fill_parameters(cil_world *world, cil_scope *scope, uint32_t owner, type_list *list,
                            bool is_unbound)
{
    const cil_metadata *metadata = &scope->assembly->image.metadata;
    token_list rows = parameters_of(metadata, owner);
    *list = (type_list){arena_array(world->arena, cil_type *, rows.count), rows.count};
    for (uint32_t i = 0; i < rows.count; i++)
        list->items[i] = cil_parameter_type(world, "?", cil_primitive(world, ELEMENT_OBJECT), 1);
    for (uint32_t i = 0; i < rows.count; i++)
        list->items[i] = cil_parameter_type(
            world, cil_string_cell(metadata, rows.items[i], GENERIC_PARAM_NAME),
            bound_of_parameter(world, scope, rows.items[i]), rows.items[i] << 1 | is_unbound);
    vec_free(&rows);
}

static cil_type *general_type(cil_world *world, const cil_class *class, bool is_unbound)
{
    cil_scope scope = {.assembly = class->assembly};
    if (class->parameters.count)
        fill_parameters(world, &scope, class->token, &scope.type_arguments, is_unbound);
    cil_type *type = cil_class_type(world, class, scope.type_arguments);
    return type->class ? type : cil_class_type(world, class, (type_list){0});
}

static cil_method *general_method(cil_world *world, cil_type *owner, uint32_t token,
                                  bool is_unbound)
{
    cil_scope scope = cil_scope_of(owner);
    fill_parameters(world, &scope, token, &scope.method_arguments, is_unbound);
    return cil_method_of(world, owner, scope.assembly, token, scope.method_arguments);
}

cil_method *cil_general_entry(cil_world *world, uint32_t entry)
{
    const cil_entry *chosen = &world->library->entries.items[entry];
    return general_method(world, general_type(world, chosen->owner, false), chosen->method, false);
}

cil_type *cil_general_type(cil_world *world, const cil_class *class)
{
    return general_type(world, class, true);
}

cil_method *cil_general_method(cil_world *world, cil_type *owner, uint32_t token)
{
    return general_method(world, owner, token, true);
}
