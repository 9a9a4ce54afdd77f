/* What earlier calls may have left in the fields that a proof reads. That is the work of
 * the assembly, so no condition may stand for it: such a field may hold any of the program's
 * classes and delegates that fit its type, also inside an object of the framework's, nulls among
 * its elements, and an array that is back in its pool. */
#include "front/cil/modular/prover.h"

#include "front/cil/types/classes.h"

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

static void note_older_elements(prover *p, type_vector *among, cil_type *element,
                                const char *holder)
{
    if (add_type(p, among, element))
        note_older_value(p, element, holder);
}

static void note_older_parts(prover *p, cil_type *type, const char *holder)
{
    for (const cil_keeper *keeper = cil_keepers(p->world); keeper; keeper = keeper->next)
        if (cil_may_lead_to_keeper(p->world, type, keeper))
            note_keeper(p, keeper);
    for (uint32_t i = 0; i < type->arguments.count; i++)
        note_older_elements(p, cil_is_plain_collection(type) ? &p->older_items : &p->older_elements,
                            type->arguments.items[i], holder);
    bool is_untyped =
        type->element == ELEMENT_OBJECT || cil_is_named(type, "System.Array") ||
        (!type->arguments.count && has_prefix(class_name_of(type), "System.Collections."));
    if (is_untyped)
        note_older_elements(p, &p->older_elements, cil_primitive(p->world, ELEMENT_OBJECT), holder);
}

static void note_older_value(prover *p, cil_type *type, const char *holder)
{
    /* The program may have chosen any type argument that is not the entry's. */
    if (type->is_parameter && type->has_unbound_parameter)
        type = type->target;
    cil_type *element = cil_is_array(type) ? type->target : NULL;
    if (is_view(type) || cil_is_named(type, "System.ArraySegment`1"))
        element = type->arguments.items[0];
    if (element && cil_returns_to_pool(p->world, element))
        give_up(p, "an earlier call may have returned the array in %s to its pool", holder);
    if (element) {
        note_older_elements(p, &p->older_elements, element, holder);
        return;
    }
    if (type->element == ELEMENT_OBJECT || cil_derives_from(p->world, type, "System.Delegate") ||
        cil_is_named(type, "System.Delegate"))
        add_type(p, &p->older_delegates, type);
    if (cil_is_own_type(type) || type->is_parameter)
        return;
    note_older_parts(p, type, holder);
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
    if (p->sought || !cil_is_own_type(field->owner) || strchr(class_name_of(field->owner), '<'))
        return;
    vec_each (known, &p->older_fields)
        if (*known == field)
            return;
    vec_push(&p->older_fields, field);
    if (cil_is_own_state(p->world, field) || cil_touches_field(p->world, field))
        note_older_value(p, field->type, field->name);
}

void note_keeper(prover *p, const cil_keeper *keeper)
{
    vec_each (known, &p->keepers)
        if (*known == keeper)
            return;
    if (!keeper->kept->class) {
        give_up(p, "%s may keep a %s, which is not known", keeper->holder->name,
                keeper->kept->name);
        return;
    }
    vec_push(&p->keepers, keeper);
    p->has_changed = true;
    note_older_value(p, cil_general_type(p->world, keeper->kept->class), keeper->holder->name);
}

void note_older_base(prover *p, cil_type *base)
{
    if (base->element != ELEMENT_OBJECT && !cil_has_flag(base, TYPE_INTERFACE))
        note_older_parts(p, base, base->name);
}

static bool may_be_read_as(prover *p, cil_type *held, cil_type *element)
{
    return cil_is_reference(element) &&
           (held == element || (!held->is_parameter && !element->is_parameter &&
                                (is_perhaps(p, held, element) || is_perhaps(p, element, held))));
}

bool may_be_older_null(prover *p, cil_type *element, unsigned *sources)
{
    vec_each (held, &p->older_elements)
        if (may_be_read_as(p, *held, element))
            return true;
    vec_each (held, &p->older_items)
        if (may_be_read_as(p, *held, element) &&
            cil_why_element_may_be_null(p->world, *held, sources))
            return true;
    return false;
}

void note_delegate(prover *p, cil_type *type, cil_method *method)
{
    vec_each (known, &p->delegates)
        if (known->type == type && known->method == method)
            return;
    vec_push(&p->delegates, (made_delegate){type, method});
    p->has_changed = true;
}

static bool has_captured_variables(const cil_class *class)
{
    bool has = false;
    for (uint32_t token = class->first_field; token < class->field_end; token++)
        has |= !(cil_cell(cil_metadata_of(class), token, FIELD_FLAGS) & MEMBER_STATIC);
    return has && strchr(class->name, '<');
}

/* Any place in the program that makes a delegate which fits may have run before. */
static void add_older_delegates(prover *p, cil_type *wanted)
{
    for (const cil_mention *at = cil_own_mentions(p->world, ".ctor"); at; at = at->next) {
        if (!at->function || (cil_has_flag(wanted, TYPE_SEALED) &&
                              cil_mentioned_method(p->world, at)->owner->class != wanted->class))
            continue;
        const cil_scope *scope =
            &cil_general_method(p->world, cil_general_type(p->world, at->user), at->method)->scope;
        cil_type *type = cil_resolve_method(p->world, scope, at->member)->owner;
        cil_method *method = cil_resolve_method(p->world, scope, at->function);
        if (!is_perhaps(p, type, wanted))
            continue;
        if (cil_is_own_type(method->owner) && has_captured_variables(method->owner->class))
            give_up(p, "a field may hold a %s with the variables of an earlier call", type->name);
        note_delegate(p, type, method);
    }
}

void note_unknown_delegate(prover *p, cil_type *type)
{
    bool may_be_older = false;
    vec_each (held, &p->older_delegates)
        may_be_older |= is_perhaps(p, *held, type) || is_perhaps(p, type, *held);
    if (may_be_older)
        add_older_delegates(p, type);
    note_unknown_object(p);
}
