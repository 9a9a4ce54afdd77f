/* Finds the ways in which an instance can be made and changed.
 *
 * A class and its bases form a family. Their methods are insiders if the only instances that they
 * can touch are those that they are given or return; a caller that calls each insider that others
 * can call then sees all that insiders do. All other code of the assembly is an outsider, also a
 * method of the family that finds an instance by a cast or makes one for its own use. One pass over
 * the outsiders tells which hidden methods they call, and whether they write a private field. */
#include "front/cil/instances.h"

#include "front/cil/assembly/library.h"
#include "front/cil/assembly/opcodes.h"
#include "front/cil/types/classes.h"
#include "front/cil/types/own_code.h"
#include "front/cil/types/purity.h"
#include "front/cil/types/source_names.h"
#include "front/cil/types/view.h"

enum { MEMBER_PROTECTED = 4, MEMBER_PROTECTED_OR_INTERNAL = 5 };

typedef struct family {
    cil_world *world;
    cil_type *type;
    type_vector levels;
    VEC(const char *) member_names;
    map is_called_outside, roles; /* by key_of */
    bool is_extensible, lends_arrays;
    const char *why_partial;
    VEC(managed_operation) operations;
} family;

static uint64_t key_of(const cil_assembly *assembly, uint32_t token)
{
    return hash_mix((uintptr_t)assembly, token);
}

static cil_type *class_behind(cil_type *type)
{
    return type->is_outside ? type->target : type;
}

static bool is_level(const cil_type *type)
{
    return type && type->class && type->element != ELEMENT_OBJECT &&
           !cil_is_named(type, "System.ValueType");
}

static bool is_framework(const cil_assembly *assembly)
{
    return assembly->is_model || assembly->is_runtime;
}

static bool has_class(const family *f, const cil_class *class)
{
    vec_each (level, &f->levels)
        if ((*level)->class == class)
            return !is_framework(class->assembly);
    return false;
}

static bool is_instance_type(const family *f, const cil_type *type)
{
    bool is_struct = type->element == ELEMENT_BYREF && cil_is_value_type(f->type);
    return has_class(f, (is_struct ? type->target : type)->class);
}

static bool takes_instance(const family *f, const cil_method *method)
{
    bool takes = method->signature.has_this;
    for (uint32_t i = 0; i < method->signature.parameters.count; i++)
        takes |= is_instance_type(f, method->signature.parameters.items[i]);
    return takes;
}

static bool is_protected(uint32_t flags)
{
    return (flags & MEMBER_ACCESS) == MEMBER_PROTECTED ||
           (flags & MEMBER_ACCESS) == MEMBER_PROTECTED_OR_INTERNAL;
}

static bool is_constructor(const cil_method *method)
{
    return strcmp(method->name, ".ctor") == 0;
}

static bool makes_instance(const family *f, const cil_method *method, cil_instruction at)
{
    if (at.operation == OP_INITOBJ)
        return has_class(f,
                         cil_resolve_type(f->world, &method->scope, (uint32_t)at.operand)->class);
    if (at.operation != OP_NEWOBJ && at.operation != OP_CALL && at.operation != OP_CALLVIRT)
        return false;
    const cil_method *callee = cil_resolve_method(f->world, &method->scope, (uint32_t)at.operand);
    return at.operation == OP_NEWOBJ ? has_class(f, callee->owner->class)
                                     : strcmp(callee->name, "MemberwiseClone") == 0 ||
                                           has_class(f, callee->signature.result->class);
}

static bool mentions_family(const family *f, const cil_type *type)
{
    bool mentions = has_class(f, type->class) || (type->target && mentions_family(f, type->target));
    for (uint32_t i = 0; i < type->arguments.count; i++)
        mentions |= mentions_family(f, type->arguments.items[i]);
    return mentions;
}

static bool finds_instance(const family *f, const cil_method *method, cil_instruction at)
{
    uint32_t token = (uint32_t)at.operand;
    if (at.operation == OP_LDSFLD || at.operation == OP_LDSFLDA)
        return mentions_family(f, cil_resolve_field(f->world, &method->scope, token)->type);
    return at.operation >= OP_UNBOX && at.operation <= OP_ISINST &&
           has_class(f, cil_resolve_type(f->world, &method->scope, token)->class);
}

static bool is_insider(const family *f, const cil_method *method, bytes code)
{
    bool returns_one = has_class(f, method->signature.result->class);
    if (!returns_one && !takes_instance(f, method))
        return false;
    for (uint32_t offset = 0; offset < code.left;) {
        cil_instruction at = cil_decode(code, offset);
        if (finds_instance(f, method, at) || (!returns_one && makes_instance(f, method, at)))
            return false;
        offset = at.next;
    }
    return true;
}

static void note_other_way(family *f, const char *who, const char *field)
{
    arena *arena = f->world->arena;
    if (!f->why_partial)
        f->why_partial =
            arena_format(arena, "%s may change %s.%s", who, class_behind(f->type)->name,
                         cil_source_field_name(arena, field));
}

/* The field is seen from generic code, so its type is taken from the family's own levels. */
static bool can_forget(const family *f, const cil_field *field)
{
    vec_each (level, &f->levels) {
        if ((*level)->class != field->owner->class || cil_lay_out(f->world, *level))
            continue;
        for (uint32_t i = 0; i < (*level)->field_count; i++)
            if (strcmp((*level)->fields[i].name, field->name) == 0)
                return managed_can_forget(cil_view((*level)->fields[i].type));
    }
    return false;
}

/* Calling it is all that one can do, and the contract of that is to change nothing. */
static bool is_comparer(const cil_type *type)
{
    return cil_is_named(type, "System.Collections.Generic.IComparer`1") ||
           cil_is_named(type, "System.Collections.Generic.IEqualityComparer`1");
}

static void note_field_use(family *f, const cil_class *user, const cil_mention *at)
{
    cil_scope scope = {.assembly = user->assembly};
    cil_field *field = cil_resolve_field(f->world, &scope, at->member);
    if (!has_class(f, field->owner->class) || (field->token && !cil_is_private_state(field)) ||
        (at->operation == OP_LDFLD &&
         (cil_is_inert(f->world, field->type) || is_comparer(field->type))))
        return;
    cil_method *outsider = cil_some_instance(f->world, user, at->method);
    cil_type *result = outsider->signature.result;
    bool may_hand_out = cil_is_array(result) || cil_holds_address(f->world, result);
    if (at->operation != OP_STFLD && !may_hand_out &&
        !cil_may_change_objects(f->world, outsider, has_class(f, user) ? NULL : user))
        return;
    if (at->operation == OP_LDFLD && can_forget(f, field))
        f->lends_arrays = true;
    else
        note_other_way(f, outsider->full_name, field->name);
}

static void note_call(family *f, const cil_assembly *assembly, const cil_mention *at)
{
    const cil_method *callee =
        cil_resolve_method(f->world, &(cil_scope){.assembly = assembly}, at->member);
    /* A subclass runs the constructor on an instance of its own. */
    bool is_for_subclass =
        is_constructor(callee) && at->operation == OP_CALL && !cil_is_value_type(callee->owner);
    if (!is_for_subclass)
        map_put(&f->is_called_outside, key_of(callee->scope.assembly, callee->token), 1);
}

static bool is_inside(family *f, const cil_assembly *assembly, uint32_t token)
{
    enum { OUTSIDER = 1, INSIDER };
    const cil_class *owner = assembly->method_owners[cil_token_row(token)];
    if (!has_class(f, owner))
        return false;
    uint64_t *known = map_slot(&f->roles, key_of(assembly, token));
    if (!*known) {
        cil_body body;
        cil_read_body(&assembly->image, token, &body, f->world->arena);
        *known = is_insider(f, cil_some_instance(f->world, owner, token), body.code) ? INSIDER
                                                                                     : OUTSIDER;
    }
    return *known == INSIDER;
}

static void note_mentions(family *f, const cil_assembly *assembly, const char *name)
{
    for (const cil_mention *at = cil_mentions_of(f->world, assembly, name); at; at = at->next) {
        /* Whoever gets the delegate can call its method. */
        bool is_delegate = at->operation == OP_LDFTN || at->operation == OP_LDVIRTFTN;
        if (at->operation >= OP_LDSFLD || (!is_delegate && is_inside(f, assembly, at->method)))
            continue;
        if (at->operation >= OP_LDFLD)
            note_field_use(f, assembly->method_owners[cil_token_row(at->method)], at);
        else
            note_call(f, assembly, at);
    }
}

static void scan_assemblies(family *f)
{
    map is_scanned = {0};
    vec_each (level, &f->levels) {
        const cil_assembly *assembly = (*level)->class->assembly;
        vec_each (name, &f->member_names)
            if (!is_framework(assembly) &&
                !(*map_slot(&is_scanned, hash_mix((uintptr_t)assembly, hash_string(*name))))++)
                note_mentions(f, assembly, *name);
    }
    map_free(&is_scanned);
}

static void add_level(family *f, cil_type *level)
{
    const cil_class *class = level->class;
    const cil_metadata *metadata = cil_metadata_of(class);
    vec_push(&f->levels, level);
    for (uint32_t token = class->first_method; token < class->method_end; token++)
        vec_push(&f->member_names, cil_string_cell(metadata, token, METHOD_NAME));
    for (uint32_t token = class->first_field; token < class->field_end; token++) {
        uint32_t flags = cil_cell(metadata, token, FIELD_FLAGS);
        vec_push(&f->member_names, cil_string_cell(metadata, token, FIELD_NAME));
        if (f->is_extensible && is_protected(flags) && !(flags & (MEMBER_STATIC | FIELD_INIT_ONLY)))
            note_other_way(f, "a subclass", cil_string_cell(metadata, token, FIELD_NAME));
    }
}

static bool is_overridden(cil_world *world, cil_type *type, cil_method *method)
{
    const cil_method *found =
        method->flags & METHOD_VIRTUAL ? cil_find_override(world, type, method) : NULL;
    return found && (found->token != method->token || found->owner != method->owner);
}

/* The name of an explicit implementation begins with that of its interface. */
static bool implements_public_interface(const family *f, const cil_method *method)
{
    bool implements = false;
    for (uint32_t i = 0; i < f->type->supertypes.count; i++) {
        const cil_class *class = f->type->supertypes.items[i]->class;
        implements |= class && cil_is_public(class) &&
                      strncmp(method->name, class->name, strcspn(class->name, "`")) == 0;
    }
    return implements;
}

static bool matters(const family *f, cil_method *method)
{
    cil_type *result = method->signature.result;
    if (is_constructor(method))
        return method->owner == class_behind(f->type);
    if (strcmp(method->name, "Finalize") == 0 || is_overridden(f->world, f->type, method))
        return false;
    return has_class(f, result->class) ||
           (takes_instance(f, method) &&
            (!cil_is_inert(f->world, result) || cil_may_change_objects(f->world, method, NULL)));
}

static void add_operation(family *f, cil_type *level, uint32_t token)
{
    const cil_assembly *assembly = level->class->assembly;
    if (!cil_has_body(&assembly->image, token))
        return;
    cil_method *method = cil_some_method(f->world, level, token);
    uint32_t access = method->flags & MEMBER_ACCESS;
    bool is_public = access == MEMBER_PUBLIC ||
                     (access == MEMBER_PRIVATE && method->flags & METHOD_VIRTUAL &&
                      implements_public_interface(f, method)) ||
                     (f->type->is_outside && is_constructor(method) && is_protected(method->flags));
    bool is_called = is_public || (f->is_extensible && is_protected(method->flags)) ||
                     (access == MEMBER_PRIVATE && method->flags & METHOD_VIRTUAL) ||
                     (method->flags & METHOD_VIRTUAL && !(method->flags & METHOD_NEW_SLOT) &&
                      !is_protected(method->flags)) ||
                     map_get(&f->is_called_outside, key_of(assembly, token));
    if (is_called && matters(f, method))
        vec_push(&f->operations, (managed_operation){cil_view_method(method), is_public});
}

static const char *find_other_user(const family *f)
{
    const char *user = NULL;
    vec_each (level, &f->levels)
        if (!user && cil_is_own_type(*level))
            user = cil_other_user_of(f->world, (*level)->class);
    if (!user && cil_is_value_type(f->type) && cil_makes_instances(f->world, f->type->class, false))
        user = "a default value";
    return user;
}

managed_operations managed_operations_of(const ir_type *type)
{
    cil_type *own = cil_type_of(type), *root = class_behind(own);
    family f = {.world = own->world, .type = own};
    if (!root->class || is_framework(root->class->assembly))
        return (managed_operations){0};
    cil_find_supertypes(f.world, own);
    f.is_extensible = cil_is_public(root->class) && !cil_has_flag(root, TYPE_SEALED);
    for (cil_type *level = root; is_level(level); level = level->base)
        add_level(&f, level);
    if (root->has_many_subclasses)
        f.why_partial = arena_format(f.world->arena, "%s has many subclasses", root->name);
    scan_assemblies(&f);
    vec_each (level, &f.levels)
        for (uint32_t m = (*level)->class->first_method; m < (*level)->class->method_end; m++)
            add_operation(&f, *level, m);
    managed_operations found = {vec_to_arena(&f.operations, f.world->arena), f.operations.count,
                                f.why_partial, find_other_user(&f), f.lends_arrays};
    vec_free(&f.operations);
    vec_free(&f.levels);
    vec_free(&f.member_names);
    map_free(&f.roles);
    map_free(&f.is_called_outside);
    return found;
}

bool managed_is_or_extends(const ir_type *type, const ir_type *other)
{
    cil_type *level = class_behind(cil_type_of(type));
    cil_find_supertypes(level->world, level);
    while (is_level(level) && level != cil_type_of(other))
        level = level->base;
    return is_level(level) && !is_framework(level->class->assembly);
}

bool managed_overrides(const ir_type *type, const managed_method *method)
{
    return is_overridden(cil_type_of(type)->world, cil_type_of(type), method->handle);
}

bool managed_is_inert(const ir_type *type)
{
    return cil_is_inert(cil_type_of(type)->world, cil_type_of(type));
}

const char *managed_source_name(const ir_type *type, uint32_t member)
{
    return cil_source_field_name(cil_type_of(type)->world->arena, type->members[member].name);
}

bool managed_can_forget(const ir_type *type)
{
    cil_type *own = cil_type_of(type), *element = own->target;
    return cil_is_array(own) && !cil_measure(own->world, element) &&
           (cil_is_reference(element) ||
            (cil_is_inert(own->world, element) && !element->has_references));
}
