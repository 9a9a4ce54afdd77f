/* Loads and stores. Any two objects may be the same one, so a store to a field removes the other
 * links of that field. Only a local variable's cell is sure to have no other name. */
#include "front/cil/modular/prover.h"

symbol field_ref(activation *a, symbol owner, const cil_field *field)
{
    if (field->problem || field->flags & MEMBER_STATIC || field->type->element == ELEMENT_BYREF ||
        cil_has_flag(field->owner, TYPE_EXPLICIT) || field->owner->inline_length)
        give_up(a->p, "the field %s is not known, overlaps another or holds a ref", field->name);
    if (!cil_is_value_type(field->owner))
        dereference(a, owner);
    else if (value_at(a, owner)->sort != SORT_REF || value_at(a, owner)->type != field->owner)
        give_up(a->p, "a value of another type is used as %s", field->owner->name);
    return scene_add(&a->s, (value){SORT_REF, field->type, .base = owner, .field = field});
}

static bool require_ref(activation *a, symbol ref)
{
    if (value_at(a, ref)->sort != SORT_REF)
        give_up(a->p, "memory is reached through a pointer");
    return !has_given_up(a->p);
}

symbol load(activation *a, symbol ref)
{
    value place = *value_at(a, ref);
    if (!require_ref(a, ref))
        return ref;
    if (!place.field)
        return read_field(a, ref, NULL);
    if (value_at(a, place.base)->sort == SORT_REF)
        return read_field(a, load(a, place.base), place.field);
    assume_invariant(a, place.base, place.field);
    return read_field(a, place.base, place.field);
}

void forget_writes(activation *a, const field_set *fields)
{
    uint32_t kept = 0;
    vec_each (link, &a->s.links) {
        const value *owner = value_at(a, link->owner);
        bool is_lost = owner->sort == SORT_OBJECT
                           ? !owner->is_unseen && (!fields || field_set_has(fields, link->field))
                           : is_cell(owner) && !owner->is_local;
        if (!is_lost)
            a->s.links.items[kept++] = *link;
    }
    a->s.links.count = kept;
    if (fields)
        field_set_unite(&a->summary->writes, fields);
}

void forget_all_writes(activation *a)
{
    field_set all;
    memset(&all, UINT8_MAX, sizeof all);
    forget_writes(a, &all);
}

static symbol with_field(activation *a, symbol old, const cil_field *field, symbol content)
{
    symbol copy = scene_add(&a->s, *value_at(a, old));
    for (uint32_t i = 0, count = a->s.links.count; i < count; i++) {
        field_link link = a->s.links.items[i];
        if (link.owner == old)
            vec_push(&a->s.links, (field_link){copy, link.content, link.field});
    }
    scene_link(&a->s, copy, field, content);
    bool has_unset = false;
    for (uint32_t i = 0; i < field->owner->field_count; i++)
        has_unset |= is_unset(a, copy, &field->owner->fields[i]);
    value_at(a, copy)->is_fresh &= has_unset;
    value_at(a, copy)->scope |= value_at(a, content)->scope;
    return copy;
}

static void store_in_cell(activation *a, symbol cell, symbol content)
{
    value *place = value_at(a, cell);
    unsigned scope = value_at(a, content)->scope;
    if (place->is_local ? scope & ~CALLERS_MEMORY && is_callers_cell(a, cell) : scope)
        give_up(a->p, "a value may outlive the stack memory or the rented array that it leads to");
    place->is_written = true;
    if (place->is_local) {
        place->scope = scope;
    } else {
        publish(a, content, place->type, place->origin);
        forget_writes(a, place->is_element ? &(field_set){0} : NULL);
    }
    scene_link(&a->s, cell, NULL, content);
}

void store(activation *a, symbol ref, symbol content)
{
    value place = *value_at(a, ref);
    if (!require_ref(a, ref))
        return;
    content = coerce(a, content, place.type);
    if (!place.field) {
        store_in_cell(a, ref, content);
        return;
    }
    bool is_null = value_at(a, content)->origin == MADE_NULL;
    if (is_null)
        leave_null(a, place.field);
    publish(a, content, place.type, is_null ? NEVER_NULL : origin_of_field(a->p, place.field));
    if (value_at(a, place.base)->sort == SORT_REF) {
        store(a, place.base, with_field(a, load(a, place.base), place.field, content));
        return;
    }
    if (value_at(a, content)->scope)
        give_up(a->p, "a rented array is stored in an object");
    assume_invariant(a, place.base, place.field);
    field_set written = {0};
    field_set_add(&written, place.field);
    forget_writes(a, &written);
    scene_link(&a->s, place.base, place.field, content);
    if (is_in_invariant(a->p, place.field))
        unsettle(a, place.base);
}

symbol box(activation *a, symbol content, cil_type *type)
{
    if (cil_is_reference(type))
        return content;
    publish_fields(a, content);
    if (value_at(a, content)->scope)
        give_up(a->p, "a rented array is stored in a box");
    bool is_nullable = cil_is_nullable(type);
    return scene_add(
        &a->s, (value){SORT_OBJECT, is_nullable ? type->arguments.items[0] : type,
                       .origin = is_nullable && !value_at(a, content)->low ? MADE_NULL : NEVER_NULL,
                       .is_exact = true});
}
