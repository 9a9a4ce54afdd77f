/* The framework calls the methods of the type by which it is given an object. Of an `object` or a
 * type argument it knows only how to compare, format and convert. What it keeps is told by the
 * signatures of the methods that the program refers to. */
#include "front/cil/types/gifts.h"

#include "base/words.h"
#include "front/cil/types/own_code.h"

static const char comparing[] = "Equals GetHashCode Compare CompareTo",
                  formatting[] = "ToString TryFormat Format GetTypeCode",
                  collecting[] = "get_Count CopyTo get_Item Contains";

static bool declares(cil_world *world, cil_type *type, const char *name)
{
    cil_find_supertypes(world, type);
    for (uint32_t i = 0; i < type->supertypes.count; i++) {
        const cil_type *super = type->supertypes.items[i];
        for (const cil_class *class = super->class; class && super->element != ELEMENT_OBJECT;
             class = class->real)
            if (cil_class_method(class, name))
                return true;
    }
    return false;
}

bool cil_may_be_called(cil_world *world, const char *name, cil_gift how)
{
    const char *own = cil_plain_name(name);
    if (how.as && how.as->element != ELEMENT_OBJECT)
        return declares(world, how.as, own) ||
               (declares(world, how.as, "GetEnumerator") && is_listed(own, collecting));
    return is_listed(own, comparing) ||
           (!how.is_only_compared &&
            (is_listed(own, formatting) ||
             (how.is_converted && (has_prefix(own, "To") || strcmp(own, "GetEnumerator") == 0))));
}

bool cil_has_callback(cil_world *world, cil_type *type, cil_gift how)
{
    cil_find_supertypes(world, type);
    for (; cil_is_own_type(type); type = type->base) {
        const cil_metadata *metadata = cil_metadata_of(type->class);
        for (uint32_t token = type->class->first_method; token < type->class->method_end; token++)
            if (cil_cell(metadata, token, METHOD_FLAGS) & METHOD_VIRTUAL &&
                ((how.as && how.as->is_undefined) ||
                 cil_may_be_called(world, cil_string_cell(metadata, token, METHOD_NAME), how)))
                return true;
    }
    return false;
}

/* With its namespace, which is all that is known of a type that nothing defines. */
static const char *name_of(const cil_type *type)
{
    return type->class ? type->class->name : type->is_undefined ? type->name : "";
}

static bool is_collection(const cil_type *type)
{
    return has_prefix(name_of(type), "System.Collections.");
}

bool cil_compares_keys(const cil_type *type)
{
    const char *name = name_of(type);
    return strstr(name, "Dictionary") || strstr(name, "Set`") || strstr(name, "Keyed") ||
           strstr(name, "Sorted");
}

/* A collection copies a sequence, and is done with a predicate when its method returns. */
static bool may_keep(const cil_method *method, const cil_type *given)
{
    if (given->element != ELEMENT_CLASS)
        return false;
    return !is_collection(method->owner) ||
           (!strstr(name_of(given), ".IEnumerable") &&
            (method->name[0] == '.' || !method->signature.has_this));
}

static void add_keeper(cil_world *world, cil_type *holder, cil_type *kept, bool is_static)
{
    for (const cil_keeper *known = world->keepers; known; known = known->next)
        if (strcmp(name_of(known->holder), name_of(holder)) == 0 &&
            strcmp(name_of(known->kept), name_of(kept)) == 0 && known->is_static == is_static)
            return;
    cil_keeper added = {holder, kept, is_static, world->keepers};
    world->keepers = arena_copy(world->arena, &added, sizeof added);
}

static void add_keepers_of(cil_world *world, const cil_method *method)
{
    cil_type *owner = method->owner, *result = method->signature.result;
    if (!*name_of(owner) || cil_is_own_type(owner) || cil_has_flag(owner, TYPE_INTERFACE) ||
        cil_derives_from(world, owner, "System.Delegate") ||
        cil_derives_from(world, owner, "System.Exception"))
        return;
    bool is_setting = has_listed_prefix(method->name, "Set set_ add_ Add Register", strncmp);
    bool is_static = is_setting && (!method->signature.has_this ||
                                    has_prefix(name_of(owner), "System.Diagnostics."));
    for (uint32_t i = 0; i < method->signature.parameters.count; i++) {
        cil_type *given = method->signature.parameters.items[i];
        if (!may_keep(method, given))
            continue;
        if (method->signature.has_this || (is_static && !is_collection(given)))
            add_keeper(world, owner, given, is_static);
        if (result->element == ELEMENT_CLASS || result->element == ELEMENT_STRUCT)
            add_keeper(world, result, given, false);
    }
}

const cil_keeper *cil_keepers(cil_world *world)
{
    const cil_assembly *last = NULL;
    for (const cil_class *class = cil_next_own_class(world, NULL); class && !world->knows_keepers;
         last = class->assembly, class = cil_next_own_class(world, class)) {
        const cil_metadata *metadata = cil_metadata_of(class);
        if (class->assembly == last)
            continue;
        cil_each_row (row, metadata, TABLE_MEMBER_REF) {
            enum { FIELD_SIGNATURE_MARK = 6 };
            bytes signature = cil_blob_cell(metadata, row, MEMBER_REF_SIGNATURE);
            if (bytes_u8(&signature) != FIELD_SIGNATURE_MARK)
                add_keepers_of(world, cil_resolve_method(
                                          world, &(cil_scope){.assembly = class->assembly}, row));
        }
    }
    world->knows_keepers = true;
    return world->keepers;
}

/* With the dot. */
static size_t namespace_length(const cil_type *type)
{
    const cil_class *class = type->class;
    if (!class)
        return (size_t)(cil_plain_name(name_of(type)) - name_of(type));
    while (class->outer)
        class = class->outer;
    return (size_t)(class->local_name - class->name);
}

/* The classes of a namespace work together, as a CancellationTokenSource does with its token. */
bool cil_may_lead_to_keeper(cil_world *world, const cil_type *type, const cil_keeper *keeper)
{
    const cil_type *holder = keeper->holder;
    if (type->element == ELEMENT_OBJECT)
        return !keeper->is_static;
    if (type->class && holder->class &&
        (cil_lies_below(world, holder->class, type->class) ||
         cil_lies_below(world, type->class, holder->class)))
        return true;
    size_t length = namespace_length(type);
    return strcmp(name_of(type), name_of(holder)) == 0 ||
           (length > strlen("System.") && length == namespace_length(holder) &&
            strncmp(name_of(type), name_of(holder), length) == 0 && !is_collection(type));
}
