/* Which exact types an object from the caller may have. There are endlessly many, but the program
 * can tell apart only those that it tests for and those whose overrides it may call. One outside
 * class stands for all the others. */
#include "env/dotnet/candidates.h"

#include "front/cil/reflection.h"

static void add(type_vector *candidates, cil_type *type)
{
    vec_each (known, candidates)
        if (*known == type)
            return;
    vec_push(candidates, type);
}

static bool receives_virtual_calls(cil_translation *t, cil_type *type)
{
    vec_each (method, &t->virtuals)
        if (cil_is_instance(&t->world, type, (*method)->owner) == RELATION_YES)
            return true;
    return false;
}

static bool lacks_tested_interface(cil_translation *t, cil_type *type)
{
    vec_each (tested, &t->tested)
        if ((cil_has_flag(*tested, TYPE_INTERFACE) || (*tested)->is_undefined) &&
            cil_is_instance(&t->world, type, *tested) != RELATION_YES)
            return true;
    return false;
}

static void add_family(cil_translation *t, cil_type *root, type_vector *candidates)
{
    cil_world *world = &t->world;
    if (cil_is_named(root, "System.Array")) {
        cil_type *object = cil_primitive(world, ELEMENT_OBJECT);
        add(candidates, cil_derived_type(world, ELEMENT_VECTOR, object, 0));
        for (uint32_t rank = 2; rank <= 3; rank++)
            add(candidates, cil_derived_type(world, ELEMENT_ARRAY, object, rank));
        return;
    }
    bool is_abstract =
        cil_has_flag(root, TYPE_ABSTRACT | TYPE_INTERFACE) || root->element == ELEMENT_OBJECT;
    if (!is_abstract)
        add(candidates, root);
    if (!root->class || (cil_has_flag(root, TYPE_SEALED) && !is_abstract))
        return;
    bool is_framework_interface = cil_has_flag(root, TYPE_INTERFACE) && cil_is_modelled(root);
    if (root->element != ELEMENT_OBJECT && !is_framework_interface &&
        receives_virtual_calls(t, root)) {
        type_list subclasses = cil_subclasses(world, root);
        for (uint32_t i = 0; i < subclasses.count; i++)
            add(candidates, subclasses.items[i]);
    }
    if (is_abstract || root->has_many_subclasses || t->asks_for_types ||
        lacks_tested_interface(t, root))
        add(candidates, cil_outside_type(world, root));
}

/* Whether the caller could derive a class from it, and give that further interfaces. */
static bool is_extensible(cil_world *world, cil_type *type)
{
    static const char *const closed[] = {"System.Array", "System.ValueType", "System.Delegate"};
    bool is = type->element == ELEMENT_CLASS && type->class &&
              !cil_has_flag(type, TYPE_SEALED | TYPE_INTERFACE);
    for (size_t i = 0; i < COUNT_OF(closed); i++)
        is = is && !cil_derives_from(world, type, closed[i]);
    return is;
}

void dotnet_find_candidates(cil_translation *t, cil_type *type, type_vector *candidates)
{
    add_family(t, type, candidates);
    for (uint32_t i = 0; i < t->tested.count; i++) {
        cil_type *tested = t->tested.items[i];
        if (tested->element && cil_is_instance(&t->world, tested, type) == RELATION_YES)
            add_family(t, tested, candidates);
        else if (cil_has_flag(type, TYPE_INTERFACE) && is_extensible(&t->world, tested))
            add(candidates, cil_outside_type(&t->world, tested));
    }
}
