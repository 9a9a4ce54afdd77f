/* Answers the questions of reflection.h. Traits are worked out at each question, since the element
 * of an undefined type and all that needs a size are learnt late. */
#include "front/cil/types/view.h"

#include "front/cil/assembly/library.h"
#include "front/cil/types/classes.h"
#include "front/cil/types/objects.h"

_Static_assert((int)MANAGED_MOST_DIMENSIONS == (int)MAX_RANK, "callers make arrays of any rank");

static unsigned form_of(const cil_type *type)
{
    static const unsigned forms[] = {
        [ELEMENT_OBJECT] = MANAGED_OBJECT,      [ELEMENT_CLASS] = MANAGED_CLASS,
        [ELEMENT_STRING] = MANAGED_STRING,      [ELEMENT_VECTOR] = MANAGED_VECTOR,
        [ELEMENT_ARRAY] = MANAGED_SHAPED_ARRAY, [ELEMENT_POINTER] = MANAGED_POINTER,
        [ELEMENT_BYREF] = MANAGED_BYREF,
    };
    if (type->element < COUNT_OF(forms) && forms[type->element])
        return forms[type->element];
    return type->element ? MANAGED_PLAIN_VALUE : 0;
}

static unsigned only_if(bool holds, unsigned trait)
{
    return holds ? trait : 0;
}

static unsigned traits_of_class(const cil_class *class, const cil_library *library)
{
    return MANAGED_DEFINED | only_if(class->assembly->is_model, MANAGED_MODELLED) |
           only_if(class->assembly == library->framework || class->assembly->is_runtime,
                   MANAGED_IN_FRAMEWORK) |
           only_if(library->has_public_class && !cil_is_public(class), MANAGED_HIDDEN) |
           only_if(class->flags & TYPE_ABSTRACT, MANAGED_ABSTRACT) |
           only_if(class->flags & TYPE_INTERFACE, MANAGED_INTERFACE) |
           only_if(class->flags & TYPE_SEALED, MANAGED_SEALED) |
           only_if(class->flags & TYPE_EXPLICIT, MANAGED_OVERLAPPING) |
           only_if(class->declared_size, MANAGED_PADDED);
}

static unsigned traits_of_storage(const cil_type *type)
{
    return only_if(type->storage == ELEMENT_BOOLEAN, MANAGED_BOOLEAN) |
           only_if(type->storage == ELEMENT_I || type->storage == ELEMENT_U, MANAGED_WORD) |
           only_if(type->has_references, MANAGED_HAS_REFERENCES) |
           only_if(type->is_opaque, MANAGED_OPAQUE) |
           only_if(type->size && !type->leaves, MANAGED_HUGE);
}

bool managed_is(const ir_type *type, unsigned traits)
{
    const cil_type *own = cil_type_of(type);
    return traits & (form_of(own) | traits_of_storage(own) |
                     (own->class ? traits_of_class(own->class, own->world->library) : 0) |
                     only_if(own->is_undefined, MANAGED_UNDEFINED) |
                     only_if(own->is_outside, MANAGED_OUTSIDE) |
                     only_if(own->arguments.count, MANAGED_GENERIC) |
                     only_if(own->has_many_subclasses, MANAGED_MANY_SUBCLASSES));
}

static cil_world *world_of(const ir_type *type)
{
    return cil_type_of(type)->world;
}

bool managed_has_size(const ir_type *type)
{
    return !cil_measure(world_of(type), cil_type_of(type));
}

bool managed_has_layout(const ir_type *type)
{
    return !cil_lay_out(world_of(type), cil_type_of(type));
}

uint32_t managed_rank(const ir_type *type)
{
    return cil_type_of(type)->rank;
}

bool managed_is_private_state(const ir_type *type, uint32_t member)
{
    return cil_is_private_state(cil_type_of(type)->fields_of_view[member]);
}

bool managed_has_model_method(const ir_type *type, const char *name)
{
    return cil_has_model_method(cil_type_of(type), name);
}

bool managed_is_named(const ir_type *type, const char *name)
{
    return cil_is_named(cil_type_of(type), name);
}

bool managed_derives_from(const ir_type *type, const char *name)
{
    return cil_derives_from(world_of(type), cil_type_of(type), name);
}

bool managed_is_instance(const ir_type *type, const ir_type *of)
{
    return cil_is_instance(world_of(type), cil_type_of(type), cil_type_of(of)) == RELATION_YES;
}

const ir_type *managed_base(const ir_type *type)
{
    cil_find_supertypes(world_of(type), cil_type_of(type));
    return cil_view(cil_type_of(type)->base);
}

const ir_type *managed_subclass(const ir_type *root, uint32_t index)
{
    type_list all = cil_subclasses(world_of(root), cil_type_of(root));
    return index < all.count ? cil_view(all.items[index]) : NULL;
}

const ir_type *managed_outside_type(const ir_type *supertype)
{
    return cil_view(cil_outside_type(world_of(supertype), cil_type_of(supertype)));
}

const ir_type *managed_array_type(const ir_type *element, uint32_t rank)
{
    return cil_view(cil_derived_type(world_of(element), rank > 1 ? ELEMENT_ARRAY : ELEMENT_VECTOR,
                                     cil_type_of(element), rank > 1 ? rank : 0));
}

static const char *join_names(arena *arena, type_list types)
{
    text names = {0};
    for (uint32_t i = 0; i < types.count; i++)
        text_format(&names, "%s%s", i ? ", " : "", types.items[i]->name);
    return text_finish(&names, arena);
}

static ir_type view_signature(cil_world *world, const cil_method *method)
{
    uint32_t count = cil_argument_count(method);
    ir_member *arguments = arena_array(world->arena, ir_member, count);
    for (uint32_t i = 0; i < count; i++)
        arguments[i] = (ir_member){.name = cil_argument_name(world, method, i),
                                   .type = cil_view(cil_argument_type(world, method, i))};
    const cil_type *result = method->signature.result;
    return (ir_type){.kind = IR_TYPE_FUNCTION,
                     .name = method->full_name,
                     .target = result->element == ELEMENT_VOID ? NULL : cil_view(result),
                     .members = arguments,
                     .member_count = count};
}

const managed_method *cil_view_method(cil_method *method)
{
    const cil_type *owner = method->owner;
    arena *arena = owner->world->arena;
    managed_method *view = arena_new(arena, managed_method);
    *view = (managed_method){
        .name = method->name,
        .full_name = method->full_name,
        .owner = cil_view(owner),
        .class_name = owner->class ? owner->class->name : NULL,
        .signature = view_signature(owner->world, method),
        .has_this = method->signature.has_this,
        .class_type_arguments = join_names(arena, owner->arguments),
        .method_type_arguments = join_names(arena, method->scope.method_arguments),
        .handle = method,
    };
    return view;
}

bool managed_is_output(const managed_method *method, uint32_t index)
{
    return cil_is_output(method->handle, index);
}

bool managed_holds_address(const ir_type *type)
{
    return cil_holds_address(world_of(type), cil_type_of(type));
}

bool managed_is_iterator(const managed_method *method)
{
    return cil_is_iterator(world_of(method->owner), method->handle);
}
