/* The instructions that reach fields, elements and the targets of refs, and those that take a type.
 * Some compilers turn a ref into a pointer of another type without an instruction, so each access
 * is compared with the type of its place. */
#include "front/cil/modular/prover.h"

static cil_type *operand_type(const activation *a)
{
    return a->at.element ? cil_primitive(a->world, a->at.element)
                         : cil_resolve_type(a->world, &a->method->scope, (uint32_t)a->at.operand);
}

void step_field(activation *a)
{
    cil_operation operation = a->at.operation;
    cil_field *field = cil_resolve_field(a->world, &a->method->scope, (uint32_t)a->at.operand);
    if (operation >= OP_LDSFLD) {
        step_static_field(a, field);
        return;
    }
    symbol content = operation == OP_STFLD ? pop(a) : 0, owner = pop(a);
    if (operation == OP_LDFLD && value_at(a, owner)->sort == SORT_STRUCT)
        owner = new_cell(&a->s, value_at(a, owner)->type, owner);
    symbol ref = field_ref(a, owner, field);
    if (content)
        store(a, ref, content);
    else
        push(a, operation == OP_LDFLD ? load(a, ref) : ref);
}

static void check_access(activation *a, symbol ref, cil_type *type)
{
    const value *place = value_at(a, ref);
    cil_type *own = place->type;
    bool fits = place->sort == SORT_REF &&
                (own == type || (cil_is_reference(own) && cil_is_reference(type)) ||
                 (!cil_measure(a->world, own) && !cil_measure(a->world, type) &&
                  own->size == type->size && !own->has_references && !type->has_references &&
                  own->storage != ELEMENT_STRUCT && type->storage != ELEMENT_STRUCT));
    if (!fits)
        give_up(a->p, "memory is reached through a pointer, or as another type");
}

static symbol load_as(activation *a, symbol ref, cil_type *type)
{
    check_access(a, ref, type);
    symbol content = load(a, ref);
    return is_integer(value_at(a, content)) && a->at.element &&
                   value_at(a, ref)->type->size < sizeof(int32_t)
               ? coerce(a, content, type)
               : content;
}

static symbol default_of(activation *a, cil_type *type)
{
    symbol zero = any_value(a->p, &a->s, type, MADE_NULL);
    value *v = value_at(a, zero);
    v->low = v->high = 0;
    v->is_null = v->sort == SORT_OBJECT && !type->is_parameter;
    return zero;
}

void step_indirect(activation *a)
{
    cil_operation operation = a->at.operation;
    cil_type *type = operand_type(a);
    if (operation == OP_LDOBJ) {
        push(a, load_as(a, pop(a), type));
        return;
    }
    symbol content = operation == OP_STOBJ ? pop(a) : default_of(a, type), ref = pop(a);
    check_access(a, ref, type);
    store(a, ref, content);
}

static void make_array(activation *a)
{
    symbol length = pop(a);
    cil_type *element = operand_type(a);
    may_throw(a);
    note_null_elements(a->p, element, true);
    symbol array =
        any_value(a->p, &a->s, cil_derived_type(a->world, ELEMENT_VECTOR, element, 0), NEVER_NULL);
    value_at(a, array)->is_exact = true;
    a->has_ended = is_integer(value_at(a, length)) && !scene_assume_equal(&a->s, array, length);
    push(a, array);
}

void step_element(activation *a)
{
    cil_operation operation = a->at.operation;
    if (operation == OP_NEWARR) {
        make_array(a);
        return;
    }
    symbol content = operation == OP_STELEM ? pop(a) : 0;
    symbol index = operation == OP_LDLEN ? 0 : pop(a), array = pop(a);
    dereference(a, array);
    if (operation == OP_LDLEN) {
        push(a, length_of(&a->s, array, SORT_INT64));
        return;
    }
    check_index(a, array, index);
    value whole = *value_at(a, array);
    cil_type *type = operand_type(a);
    bool is_known = whole.type && cil_is_array(whole.type) && operation != OP_LDELEMA;
    cil_type *element = is_known && (cil_is_reference(type) || type->size >= sizeof(int32_t))
                            ? whole.type->target
                            : type;
    symbol cell = element_cell(a, element, origin_of_elements(a->p, element), whole.scope);
    if (operation != OP_LDELEM && cil_is_reference(element)) {
        may_throw(a);
        if (content && value_at(a, content)->origin == MADE_NULL)
            note_null_elements(a->p, element, whole.is_exact);
    }
    if (content) {
        store(a, cell, content);
        return;
    }
    push(a, operation == OP_LDELEMA ? cell : load(a, cell));
}

static bool cannot_be(activation *a, const value *v, cil_type *type)
{
    if (v->is_null || !v->type)
        return true;
    if (cil_is_instance(a->world, v->type, type) != RELATION_NO)
        return false;
    if (v->is_exact)
        return true;
    bool may_vary = cil_has_flag(v->type, TYPE_INTERFACE) || cil_has_flag(type, TYPE_INTERFACE) ||
                    cil_is_array(v->type) || v->type->arguments.count || v->type->is_undefined ||
                    type->is_undefined;
    return !may_vary && cil_is_instance(a->world, type, v->type) == RELATION_NO;
}

static cil_type *boxed_type(cil_type *type)
{
    return cil_is_nullable(type) ? type->arguments.items[0] : type;
}

static bool passes_cast(activation *a, cil_type *from, cil_type *to)
{
    return !to->has_unbound_parameter && is_surely(a->p, from, to);
}

static void test_type(activation *a, cil_type *type)
{
    symbol object = pop(a);
    value v = *value_at(a, object);
    bool is_sure = passes_cast(a, v.type, type);
    if (!is_sure || v.origin != NEVER_NULL) {
        scene other = scene_copy(&a->s);
        symbol null = scene_add(&other, (value){SORT_OBJECT, .origin = MADE_NULL, .is_null = true});
        vec_push(&other.slots, null);
        go_to(a, &other, a->at.next);
        scene_free(&other);
    }
    a->has_ended = true;
    if (cannot_be(a, &v, type))
        return;
    value_at(a, object)->origin = NEVER_NULL;
    if (!is_sure && (!v.is_exact || type->has_parameter || v.type->has_parameter)) {
        widen_class(a->p, bound_of(&v), type);
        value_at(a, object)->type = type;
        value_at(a, object)->is_exact = false;
    }
    push(a, object);
    go_to(a, &a->s, a->at.next);
}

static void cast(activation *a, cil_type *type)
{
    symbol object = pop(a);
    const value *v = value_at(a, object);
    if (v->sort != SORT_OBJECT || (!v->is_null && !passes_cast(a, v->type, boxed_type(type))))
        may_fault(a->p, "a cast to %s may fail", type->name);
    if (a->at.operation == OP_CASTCLASS || cil_is_reference(type)) {
        /* A null cannot be unboxed as a struct. */
        if (type->is_parameter)
            dereference(a, scene_add(&a->s, *v));
        push(a, object);
        return;
    }
    if (!cil_is_nullable(type))
        dereference(a, object);
    uint32_t origin = origin_of_elements(a->p, type);
    push(a, a->at.operation == OP_UNBOX ? element_cell(a, type, origin, 0)
                                        : any_value(a->p, &a->s, type, origin));
}

/* A field's handle names the type of its data. */
static void load_token(activation *a)
{
    uint32_t token = (uint32_t)a->at.operand;
    cil_table table = cil_token_table(token);
    bool is_field = table == TABLE_FIELD;
    if (!is_field && table != TABLE_TYPE_DEF && table != TABLE_TYPE_REF && table != TABLE_TYPE_SPEC)
        give_up(a->p, "a member is used by reflection");
    cil_type *handle = cil_named_type(a->world, is_field ? "System.RuntimeFieldHandle"
                                                         : "System.RuntimeTypeHandle");
    cil_type *named =
        is_field ? cil_resolve_field(a->world, &a->method->scope, token)->type : operand_type(a);
    push(a, scene_add(&a->s, (value){SORT_STRUCT, handle, .named = named}));
}

void step_typed(activation *a)
{
    cil_operation operation = a->at.operation;
    if (operation == OP_LDTOKEN) {
        load_token(a);
        return;
    }
    cil_type *type = operand_type(a);
    if (operation == OP_SIZEOF)
        push(a, scene_add_number(&a->s, SORT_INT32, 1, INT32_MAX));
    else if (operation == OP_BOX)
        push(a, box(a, pop(a), type));
    else if (operation == OP_ISINST)
        test_type(a, boxed_type(type));
    else
        cast(a, type);
}
