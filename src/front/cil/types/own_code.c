/* Each answer comes from the tables of the assemblies or from the index of mentions.h, so none
 * needs a pass over the code. */
#include "front/cil/types/own_code.h"

#include "base/words.h"
#include "front/cil/types/classes.h"
#include "front/cil/types/stack_effect.h"

/* Goes through the inputs and then the references, and starts with NULL. */
static const cil_assembly *next_own_assembly(const cil_world *world, const cil_assembly *after)
{
    const assembly_list *lists[] = {&world->library->inputs, &world->library->references};
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        vec_each (assembly, lists[i]) {
            if (!after && cil_is_own_assembly(*assembly))
                return *assembly;
            if (*assembly == after)
                after = NULL;
        }
    }
    return NULL;
}

const cil_class *cil_next_own_class(const cil_world *world, const cil_class *after)
{
    if (after && cil_row_exists(cil_metadata_of(after), after->token + 1))
        return after + 1;
    const cil_assembly *assembly = after ? after->assembly : NULL;
    do
        assembly = next_own_assembly(world, assembly);
    while (assembly && !assembly->image.metadata.tables[TABLE_TYPE_DEF].row_count);
    return assembly ? &assembly->classes[1] : NULL;
}

const cil_mention *cil_own_mentions(cil_world *world, const char *name)
{
    const cil_mention *all = map_get_pointer(&world->mentions, hash_string(name));
    if (all)
        return all;
    for (const cil_assembly *assembly = next_own_assembly(world, NULL); assembly;
         assembly = next_own_assembly(world, assembly)) {
        for (const cil_mention *at = cil_mentions_of(world, assembly, name); at; at = at->next) {
            cil_mention *copy = arena_copy(world->arena, at, sizeof *at);
            copy->next = all;
            all = copy;
        }
    }
    map_put(&world->mentions, hash_string(name), (uintptr_t)all);
    return all;
}

cil_method *cil_mentioned_method(cil_world *world, const cil_mention *at)
{
    return cil_resolve_method(world, &(cil_scope){.assembly = at->user->assembly}, at->member);
}

cil_field *cil_mentioned_field(cil_world *world, const cil_mention *at)
{
    return cil_resolve_field(world, &(cil_scope){.assembly = at->user->assembly}, at->member);
}

bool cil_lies_below(cil_world *world, const cil_class *class, const cil_class *root)
{
    cil_type *type = cil_class_type(world, class, (type_list){0});
    cil_find_supertypes(world, type);
    for (uint32_t i = 0; i < type->supertypes.count; i++)
        if (type->supertypes.items[i]->class == root)
            return true;
    return false;
}

bool cil_has_own_subclass(cil_world *world, const cil_class *root)
{
    cil_each_own_class (class, world)
        if (!(class->flags & TYPE_INTERFACE) && cil_lies_below(world, class, root))
            return true;
    return false;
}

bool cil_declares_namesake(const cil_class *class, const char *name)
{
    for (uint32_t token = class->first_method; token < class->method_end; token++)
        if (strcmp(cil_plain_name(cil_string_cell(cil_metadata_of(class), token, METHOD_NAME)),
                   name) == 0)
            return true;
    return false;
}

static bool is_member_of(const cil_class *inner, const cil_class *class)
{
    while (inner && inner != class)
        inner = inner->outer;
    return inner;
}

static bool holds_struct(const cil_type *type, const cil_class *class)
{
    bool holds = type->class == class;
    for (uint32_t i = 0; type->element == ELEMENT_STRUCT && i < type->arguments.count; i++)
        holds |= holds_struct(type->arguments.items[i], class);
    return holds;
}

static bool has_default(cil_world *world, const cil_class *wanted, bool with_members)
{
    for (const cil_mention *at = cil_own_mentions(world, CIL_DEFAULT); at; at = at->next) {
        const cil_scope open = {.assembly = at->user->assembly};
        if ((with_members || !is_member_of(at->user, wanted)) &&
            holds_struct(cil_resolve_type(world, &open, at->member), wanted))
            return true;
    }
    cil_each_own_class (class, world) {
        const cil_scope open = {.assembly = class->assembly};
        for (uint32_t token = class->first_field; token < class->field_end; token++) {
            bytes signature = cil_blob_cell(cil_metadata_of(class), token, FIELD_SIGNATURE);
            if (holds_struct(cil_read_field_type(world, &open, signature), wanted))
                return true;
        }
    }
    return false;
}

bool cil_makes_instances(cil_world *world, const cil_class *class, bool with_members)
{
    bool is_struct = cil_is_value_type(cil_class_type(world, class, (type_list){0}));
    for (const cil_mention *at = cil_own_mentions(world, ".ctor"); at; at = at->next) {
        if (!cil_is_call(at->operation) || (at->operation != OP_NEWOBJ && !is_struct) ||
            (!with_members && is_member_of(at->user, class)))
            continue;
        const cil_class *made = cil_mentioned_method(world, at)->owner->class;
        if (made && cil_lies_below(world, made, class))
            return true;
    }
    return is_struct && has_default(world, class, with_members);
}

const char *cil_other_user_of(cil_world *world, const cil_class *class)
{
    for (uint32_t token = class->first_method; token < class->method_end; token++) {
        const char *name = cil_string_cell(cil_metadata_of(class), token, METHOD_NAME);
        for (const cil_mention *at = cil_own_mentions(world, name); at; at = at->next) {
            if (at->operation >= OP_LDFLD || is_member_of(at->user, class))
                continue;
            const cil_method *callee = cil_mentioned_method(world, at);
            bool is_inherited =
                at->operation != OP_NEWOBJ && cil_lies_below(world, at->user, class);
            if (callee->owner->class == class && !is_inherited &&
                (callee->signature.has_this || callee->signature.result->class == class))
                return cil_some_instance(world, at->user, at->method)->full_name;
        }
    }
    return NULL;
}

static bool is_called(cil_world *world, const cil_method *method)
{
    for (const cil_mention *at = cil_own_mentions(world, method->name); at; at = at->next)
        if (at->operation < OP_LDFLD &&
            (method->flags & METHOD_VIRTUAL ||
             cil_is_same_method(cil_mentioned_method(world, at), method)))
            return true;
    return false;
}

bool cil_assigns_field(cil_world *world, const cil_field *field)
{
    bool has_setter = field->name[0] == '<';
    for (const cil_mention *at = cil_own_mentions(world, field->name); at; at = at->next) {
        if (at->operation <= OP_LDFLD || at->operation == OP_LDSFLD ||
            !cil_is_same_field(cil_mentioned_field(world, at), field))
            continue;
        const cil_method *writer = cil_some_instance(world, at->user, at->method);
        if (!has_setter || !has_prefix(writer->name, "set_") || is_called(world, writer))
            return true;
    }
    return false;
}

bool cil_is_set_by_initialiser(cil_world *world, const cil_field *field)
{
    for (const cil_mention *at = cil_own_mentions(world, field->name); at; at = at->next)
        if (at->operation == OP_STSFLD && at->user == field->owner->class &&
            at->method == cil_class_method(at->user, ".cctor"))
            return true;
    return false;
}

bool cil_caches_delegate(cil_world *world, const cil_field *field)
{
    return strchr(field->name, '<') && !strstr(field->name, "BackingField") &&
           cil_derives_from(world, field->type, "System.Delegate");
}
