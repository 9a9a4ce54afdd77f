/* A field that callers can set holds what they like, and an untested null in it is their fault.
 * That does not go for what the program itself puts there, or does to the object in it. */
#include "front/cil/types/leavings.h"

#include "front/cil/types/classes.h"
#include "front/cil/types/own_code.h"
#include "front/cil/types/static_uses.h"

static bool is_pool_of(const cil_type *owner, const cil_type *element)
{
    return cil_is_named(owner, "System.Buffers.ArrayPool`1") && owner->arguments.count &&
           (owner->arguments.items[0] == element ||
            cil_is_type_variable(owner->arguments.items[0]) ||
            owner->arguments.items[0]->arguments.count);
}

bool cil_returns_to_pool(cil_world *world, const cil_type *element)
{
    for (const cil_mention *at = cil_own_mentions(world, "Return"); at; at = at->next)
        if (at->operation < OP_LDFLD && is_pool_of(cil_mentioned_method(world, at)->owner, element))
            return true;
    return false;
}

bool cil_touches_field(cil_world *world, const cil_field *field)
{
    return cil_assigns_field(world, field) || cil_uses_of_static(world, field) & STATIC_IS_CHANGED;
}

static bool has_references(cil_world *world, cil_type *type)
{
    return cil_is_reference(type) || cil_measure(world, type) || type->has_references;
}

/* The fields of the program's own types are watched one by one. */
static bool may_hold_own_object(cil_world *world, cil_type *type)
{
    if (cil_is_array(type))
        return has_references(world, type->target) || cil_returns_to_pool(world, type->target);
    if (cil_derives_from(world, type, "System.Delegate"))
        return cil_makes_instances(world, type->class, true);
    if (cil_is_own_type(type) || !has_references(world, type))
        return false;
    if (!type->class || cil_has_own_subclass(world, type->class))
        return true;
    for (uint32_t i = 0; i < type->arguments.count; i++) {
        cil_type *part = type->arguments.items[i];
        unsigned sources = 0;
        if (has_references(world, part) &&
            (!cil_is_plain_collection(type) || !cil_is_reference(part) ||
             may_hold_own_object(world, part) ||
             cil_why_element_may_be_null(world, part, &sources)))
            return true;
    }
    return false;
}

static bool frees_memory(cil_world *world, const cil_class *class)
{
    static const char *const names[] = {"Free", "AlignedFree", "FreeHGlobal", "FreeCoTaskMem"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        for (const cil_mention *at = cil_own_mentions(world, names[i]); at; at = at->next)
            if (at->user == class)
                return true;
    return false;
}

static unsigned find_leavings(cil_world *world, const cil_field *field)
{
    cil_element element = field->type->element;
    unsigned found = 0, sources = 0;
    if (element == ELEMENT_POINTER || element == ELEMENT_I || element == ELEMENT_U)
        return frees_memory(world, field->owner->class) ? LEAVES_FREED : 0;
    if (cil_is_reference(field->type) && cil_why_field_may_be_null(world, field, &sources))
        found |= LEAVES_NULL;
    if (may_hold_own_object(world, field->type) && cil_touches_field(world, field))
        found |= LEAVES_OBJECT;
    return found;
}

unsigned cil_leavings_in_open_field(cil_world *world, const cil_field *field)
{
    enum { IS_KNOWN = 8 };
    if (!cil_is_own_type(field->owner) || field->problem ||
        strchr(field->owner->class->name, '<') || cil_is_private_state(field))
        return 0;
    if (!map_get(&world->leavings, (uintptr_t)field))
        map_put(&world->leavings, (uintptr_t)field, IS_KNOWN | find_leavings(world, field));
    return map_get(&world->leavings, (uintptr_t)field) & ~IS_KNOWN;
}
