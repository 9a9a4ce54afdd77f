/* What earlier calls may have left in the private fields that a proof reads. That is the work of
 * the assembly, so no condition may stand for it: such a field may hold any of the program's
 * classes and delegates that fit its type, nulls among its elements, and an array that is back in
 * its pool. */
#include "front/cil/modular/prover.h"

#include "front/cil/types/classes.h"
#include "front/cil/types/mentions.h"

typedef bool owner_test(const cil_type *owner, const cil_type *wanted);

/* Whether the program calls a method of this name whose class passes the test. */
static bool is_called(prover *p, const char *name, owner_test *test, const cil_type *wanted)
{
    const cil_library *library = p->world->library;
    const assembly_list *lists[] = {&library->inputs, &library->references};
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        vec_each (assembly, lists[i]) {
            const cil_scope scope = {.assembly = *assembly};
            if (!is_own_assembly(*assembly))
                continue;
            for (const cil_mention *at = cil_mentions_of(p->world, *assembly, name); at;
                 at = at->next)
                if (at->operation >= OP_CALL && at->operation <= OP_LDVIRTFTN &&
                    test(cil_resolve_method(p->world, &scope, at->member)->owner, wanted))
                    return true;
        }
    }
    return false;
}

static bool is_pool_of(const cil_type *owner, const cil_type *element)
{
    return cil_is_named(owner, "System.Buffers.ArrayPool`1") && owner->arguments.count &&
           (owner->arguments.items[0] == element || is_type_variable(owner->arguments.items[0]) ||
            owner->arguments.items[0]->arguments.count);
}

static bool has_class_of(const cil_type *owner, const cil_type *wanted)
{
    return owner->class == wanted->class;
}

static bool add_type(prover *p, type_vector *types, cil_type *type)
{
    vec_each (known, types)
        if (*known == type)
            return false;
    vec_push(types, type);
    p->has_changed = true;
    return true;
}

static void note_older_value(prover *p, cil_type *type, const char *holder);

static void note_older_elements(prover *p, cil_type *element, const char *holder)
{
    if (add_type(p, &p->older_elements, element))
        note_older_value(p, element, holder);
}

static void note_older_contents(prover *p, cil_type *type, const char *holder)
{
    for (uint32_t i = 0; i < type->arguments.count; i++)
        note_older_elements(p, type->arguments.items[i], holder);
    bool is_untyped =
        type->element == ELEMENT_OBJECT || cil_is_named(type, "System.Array") ||
        (!type->arguments.count && has_prefix(class_name_of(type), "System.Collections."));
    if (is_untyped)
        note_older_elements(p, cil_primitive(p->world, ELEMENT_OBJECT), holder);
}

static void note_older_value(prover *p, cil_type *type, const char *holder)
{
    cil_type *element = cil_is_array(type) ? type->target : NULL;
    if (is_view(type) || cil_is_named(type, "System.ArraySegment`1"))
        element = type->arguments.items[0];
    if (element && is_called(p, "Return", is_pool_of, element))
        give_up(p, "an earlier call may have returned the array in %s to its pool", holder);
    if (element) {
        note_older_elements(p, element, holder);
        return;
    }
    if (type->element == ELEMENT_OBJECT || cil_derives_from(p->world, type, "System.Delegate") ||
        cil_is_named(type, "System.Delegate"))
        add_type(p, &p->older_delegates, type);
    if (is_own_type(type))
        return;
    note_older_contents(p, type, holder);
    if (!cil_is_reference(type) || cil_has_flag(type, TYPE_SEALED))
        return;
    vec_each (known, &p->loose)
        if (known->type == type)
            return;
    vec_push(&p->loose, (class_bound){type, false});
    p->has_changed = true;
}

/* What the compiler keeps in classes of its own has come from another place during the call. */
void note_older_field(prover *p, const cil_field *field)
{
    if (!is_own_type(field->owner) || strchr(class_name_of(field->owner), '<') ||
        !cil_is_private_state(field))
        return;
    vec_each (known, &p->older_fields)
        if (*known == field)
            return;
    vec_push(&p->older_fields, field);
    note_older_value(p, field->type, field->name);
}

void note_older_base(prover *p, cil_type *base)
{
    if (base->element != ELEMENT_OBJECT && !cil_has_flag(base, TYPE_INTERFACE))
        note_older_contents(p, base, base->name);
}

bool may_be_older_element(prover *p, cil_type *element)
{
    vec_each (held, &p->older_elements)
        if (is_surely(p, *held, element) || is_surely(p, element, *held))
            return cil_is_reference(element);
    return false;
}

void note_unknown_delegate(prover *p, cil_type *type)
{
    bool is_any = !cil_has_flag(type, TYPE_SEALED);
    vec_each (held, &p->older_delegates)
        if ((is_any || (*held)->class == type->class || !cil_has_flag(*held, TYPE_SEALED)) &&
            (is_any || is_called(p, ".ctor", has_class_of, type)))
            give_up(p, "a private field may hold a %s that an earlier call has made", type->name);
    note_unknown_object(p);
}
