/* Makes the values that nothing is known about but their types, and gives away those that go where
 * links do not follow them. A read without a link yields such a value, and links it, so that the
 * next read agrees. */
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

/* Mono does not have the limit on arrays. */
static int64_t longest_of(prover *p, const cil_type *type)
{
    if (type->element == ELEMENT_STRING)
        return LONGEST_STRING;
    const cil_class *root = cil_primitive(p->world, ELEMENT_OBJECT)->class;
    return type->element == ELEMENT_VECTOR && root && root->real ? LONGEST_ARRAY : INT32_MAX;
}

static value any_of_type(prover *p, cil_type *type, uint32_t origin)
{
    if (cil_is_reference(type))
        return (value){SORT_OBJECT, type, .origin = origin, .high = longest_of(p, type)};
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

bool is_unset(const activation *a, symbol owner, const cil_field *field)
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

static uint32_t note_read_of_field(activation *a, symbol owner, const cil_field *field)
{
    note_older_field(a->p, field);
    field_set read = {0};
    field_set_add(&read, field);
    note_reads(a, &read);
    if (!value_at(a, owner)->is_fresh)
        return origin_of_older_field(a->p, field);
    /* With its link, the field will pass for assigned. */
    if (!strchr(class_name_of(field->owner), '<'))
        note_null_field(a->p, field);
    return MADE_NULL;
}

symbol read_field(activation *a, symbol owner, const cil_field *field)
{
    symbol content = scene_linked(&a->s, owner, field);
    if (content)
        return content;
    value whole = *value_at(a, owner);
    cil_type *type = field ? field->type : whole.type;
    content =
        any_value(a->p, &a->s, type, field ? note_read_of_field(a, owner, field) : whole.origin);
    if (!whole.is_element && (cil_is_reference(type) || cil_holds_address(a->world, type)))
        value_at(a, content)->scope = whole.scope;
    scene_link(&a->s, owner, field, content);
    return content;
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
