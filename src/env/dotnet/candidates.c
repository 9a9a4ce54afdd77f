/* Which exact types an object from the caller may have. There are endlessly many, but the program
 * can tell apart only those that it tests for and those whose overrides it may call. One outside
 * class stands for all the others. */
#include "env/dotnet/candidates.h"

#include "env/dotnet/plan.h"

#include "front/cil/services.h"

enum { MOST_DIMENSIONS = 3 };

static void add(managed_type_list *candidates, const ir_type *type)
{
    vec_each (known, candidates)
        if (*known == type)
            return;
    vec_push(candidates, type);
}

static bool lacks_tested_interface(ir_builder *b, const ir_type *type)
{
    for (uint32_t i = 0; i < managed_usage_so_far(b).tested_count; i++) {
        const ir_type *tested = managed_tested_type(b, i);
        if (managed_is(tested, MANAGED_INTERFACE | MANAGED_UNDEFINED) &&
            !managed_is_instance(type, tested))
            return true;
    }
    return false;
}

static void add_family(ir_builder *b, const ir_type *root, managed_type_list *candidates)
{
    if (managed_is_named(root, "System.Array")) {
        for (uint32_t rank = 1; rank <= MOST_DIMENSIONS; rank++)
            add(candidates, managed_array_type(managed_named_type(b, "System.Object"), rank));
        return;
    }
    bool is_abstract = managed_is(root, MANAGED_ABSTRACT | MANAGED_INTERFACE | MANAGED_OBJECT);
    if (!is_abstract)
        add(candidates, root);
    if (!managed_is(root, MANAGED_DEFINED) || (managed_is(root, MANAGED_SEALED) && !is_abstract))
        return;
    bool is_framework_interface =
        managed_is(root, MANAGED_INTERFACE) && managed_is(root, MANAGED_MODELLED);
    if (!managed_is(root, MANAGED_OBJECT) && !is_framework_interface &&
        managed_receives_virtual_calls(b, root))
        for (uint32_t i = 0; managed_subclass(root, i); i++)
            add(candidates, managed_subclass(root, i));
    if (is_abstract || managed_is(root, MANAGED_MANY_SUBCLASSES) ||
        managed_usage_so_far(b).asks_for_types || lacks_tested_interface(b, root))
        add(candidates, managed_outside_type(root));
}

/* Whether the caller could derive a class from it, and give that further interfaces. */
static bool is_extensible(const ir_type *type)
{
    static const char *const closed[] = {"System.Array", "System.ValueType", "System.Delegate"};
    bool is = managed_is(type, MANAGED_CLASS) && managed_is(type, MANAGED_DEFINED) &&
              !managed_is(type, MANAGED_SEALED | MANAGED_INTERFACE);
    for (size_t i = 0; i < COUNT_OF(closed); i++)
        is = is && !managed_derives_from(type, closed[i]);
    return is;
}

void dotnet_find_candidates(ir_builder *b, const ir_type *type, managed_type_list *candidates)
{
    add_family(b, type, candidates);
    if (dotnet_plan_of(b)->source == INSTANCES_PLAIN && managed_is(type, MANAGED_OBJECT))
        return;
    for (uint32_t i = 0; i < managed_usage_so_far(b).tested_count; i++) {
        const ir_type *tested = managed_tested_type(b, i);
        if (managed_is(tested, MANAGED_REFERENCE | MANAGED_VALUE) &&
            managed_is_instance(tested, type))
            add_family(b, tested, candidates);
        else if (managed_is(type, MANAGED_INTERFACE) && is_extensible(tested))
            add(candidates, managed_outside_type(tested));
    }
}
