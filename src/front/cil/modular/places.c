/* Loads and stores. A load without a link yields any value of its type, and links it, so that the
 * next load agrees. Any two objects may be the same one, so a store to a field removes the other
 * links of that field. Only a local variable's cell is sure to have no other name. */
#include "front/cil/modular/prover.h"

static value any_integer(cil_type *type)
{
    value v = {SORT_INT32, type->element == ELEMENT_STRUCT ? type : NULL, .low = 0};
    uint32_t bits = 8 * type->size;
    if (bits == 64)
        return (value){SORT_INT64, v.type, .low = INT64_MIN, .high = INT64_MAX};
    if (bits == 32 || cil_is_signed(type))
        v.low = -((int64_t)1 << (bits - 1));
    v.high = v.low + ((int64_t)1 << bits) - 1;
    return v;
}

static value any_of_type(prover *p, cil_type *type, uint32_t origin)
{
    enum { LONGEST_STRING = 0x3fffffdf };
    if (cil_is_reference(type))
        return (value){SORT_OBJECT, type, .origin = origin,
                       .high = type->element == ELEMENT_STRING ? LONGEST_STRING : INT32_MAX};
    if (type->element == ELEMENT_BYREF)
        return (value){SORT_REF, type->target, .origin = origin};
    if (cil_measure(p->world, type) || type->element == ELEMENT_POINTER ||
        type->element == ELEMENT_FUNCTION || type->element == ELEMENT_TYPED_REFERENCE) {
        give_up(p, "the type %s is a pointer, or is not known", type->name);
        return (value){0};
    }
    if (type->storage == ELEMENT_R4 || type->storage == ELEMENT_R8)
        return (value){0};
    if (type->storage != ELEMENT_STRUCT)
        return any_integer(type);
    return (value){SORT_STRUCT, type, .high = is_view(type) ? INT32_MAX : cil_is_nullable(type),
                   .is_fresh = origin == MADE_NULL && type->has_references};
}

symbol any_value(prover *p, scene *s, cil_type *type, uint32_t origin)
{
    return scene_add(s, any_of_type(p, type, origin));
}

symbol new_cell(scene *s, cil_type *type, symbol content)
{
    unsigned scope = value_of(s, content)->scope;
    symbol cell = scene_add(
        s, (value){SORT_REF, type, .origin = MADE_NULL, .scope = scope, .is_local = true});
    scene_link(s, cell, NULL, content);
    return cell;
}

symbol element_cell(activation *a, cil_type *type, uint32_t origin, unsigned scope)
{
    return scene_add(&a->s,
                     (value){SORT_REF, type, .origin = origin, .scope = scope, .is_element = true});
}

symbol coerce(activation *a, symbol given, cil_type *type)
{
    value any = any_of_type(a->p, type, NEVER_NULL), *v = value_at(a, given);
    if (is_integer(v) && is_integer(&any)) {
        if (v->sort != any.sort || v->low < any.low || v->high > any.high)
            return scene_add(&a->s, any);
        v->type = any.type;
    } else if (v->sort != any.sort || (v->sort != SORT_OBJECT && v->type != any.type)) {
        give_up(a->p, "a value of another type is used as %s", type->name);
        return scene_add(&a->s, any);
    }
    return given;
}

static bool is_unset(const activation *a, symbol owner, const cil_field *field)
{
    return !(field->flags & MEMBER_STATIC) && !scene_linked(&a->s, owner, field) &&
           (cil_is_reference(field->type) || field->type->has_references);
}

/* The compiler assigns a variable that it keeps in a class of its own before reading it. */
void publish_fields(activation *a, symbol owner)
{
    value *v = value_at(a, owner);
    if (!v->is_fresh || !v->type)
        return;
    if (v->sort == SORT_STRUCT && !cil_is_own_type(v->type))
        note_null_fields(a->p, v->type);
    cil_find_supertypes(a->world, v->type);
    for (cil_type *level = v->type; cil_is_own_type(level); level = level->base) {
        if (cil_lay_out(a->world, level))
            give_up(a->p, "the fields of %s are not known", level->name);
        for (uint32_t i = 0; !strchr(level->class->name, '<') && i < level->field_count; i++)
            if (is_unset(a, owner, &level->fields[i]))
                note_null_field(a->p, &level->fields[i]);
    }
}

void publish(activation *a, symbol given, cil_type *type, uint32_t origin)
{
    const value *v = value_at(a, given);
    publish_fields(a, given);
    if (v->sort != SORT_OBJECT)
        return;
    flow_into(a->p, v->origin, origin);
    if (!v->is_null)
        widen_class(a->p, bound_of(v), type);
}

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

static symbol link_any(activation *a, symbol owner, const cil_field *field, cil_type *type,
                       uint32_t origin)
{
    symbol content = any_value(a->p, &a->s, type, origin);
    const value *whole = value_at(a, owner);
    if (!whole->is_element && (cil_is_reference(type) || cil_holds_address(a->world, type)))
        value_at(a, content)->scope = whole->scope;
    scene_link(&a->s, owner, field, content);
    return content;
}

symbol load_field(activation *a, symbol owner, const cil_field *field)
{
    symbol known = scene_linked(&a->s, owner, field);
    if (known)
        return known;
    note_older_field(a->p, field);
    field_set read = {0};
    field_set_add(&read, field);
    note_reads(a, &read);
    bool is_fresh = value_at(a, owner)->is_fresh;
    /* With its link, the field will pass for assigned. */
    if (is_fresh && !strchr(class_name_of(field->owner), '<'))
        note_null_field(a->p, field);
    return link_any(a, owner, field, field->type,
                    is_fresh ? MADE_NULL : origin_of_older_field(a->p, field));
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
    if (place.field) {
        bool is_in_struct = value_at(a, place.base)->sort == SORT_REF;
        return load_field(a, is_in_struct ? load(a, place.base) : place.base, place.field);
    }
    symbol known = scene_linked(&a->s, ref, NULL);
    return known ? known : link_any(a, ref, NULL, place.type, place.origin);
}

symbol root_of(const scene *s, symbol ref)
{
    while (value_of(s, ref)->field)
        ref = value_of(s, ref)->base;
    return ref;
}

bool is_callers_cell(const activation *a, symbol cell)
{
    for (uint32_t i = 0; i < a->first_variable; i++)
        if (a->s.slots.items[i] == cell)
            return true;
    return false;
}

void forget_writes(activation *a, const field_set *fields)
{
    uint32_t kept = 0;
    vec_each (link, &a->s.links) {
        const value *owner = value_at(a, link->owner);
        bool is_lost = owner->sort == SORT_OBJECT ? !fields || field_set_has(fields, link->field)
                                                  : is_cell(owner) && !owner->is_local;
        if (!is_lost)
            a->s.links.items[kept++] = *link;
    }
    a->s.links.count = kept;
    if (fields)
        field_set_unite(&a->summary->writes, fields);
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
    field_set written = {0};
    field_set_add(&written, place.field);
    forget_writes(a, &written);
    scene_link(&a->s, place.base, place.field, content);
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
