/* The methods of the framework, other than those of sequences, whose results a proof depends on. */
#include "front/cil/modular/prover.h"

static void compare_types(activation *a, const call *c)
{
    const cil_type *left = value_at(a, c->arguments[0])->named;
    const cil_type *right = value_at(a, c->arguments[1])->named;
    for (int equal = 0; equal < 2; equal++) {
        scene s = scene_copy(&a->s);
        bool is_possible = left && right ? (left == right) == equal
                                         : assume_comparison(a->p, &s, c->arguments[0],
                                                             c->arguments[1], OP_EQUAL, equal);
        yield_truth(a, &s, is_possible, equal == (strcmp(c->method->name, "op_Inequality") != 0));
    }
}

static void yield_type(activation *a, const call *c)
{
    symbol type = any_value(a->p, &a->s, c->method->signature.result, NEVER_NULL);
    const value *given = value_at(a, c->arguments[0]);
    cil_type *named = given->is_exact              ? given->type
                      : given->sort == SORT_STRUCT ? given->named
                                                   : NULL;
    value_at(a, type)->named = named && !named->has_parameter ? named : NULL;
    finish_call(a, c, type);
}

static void choose_extreme(activation *a, const call *c)
{
    scene before = a->s;
    bool is_least = strcmp(c->method->name, "Min") == 0;
    for (int i = 0; i < 2; i++) {
        a->s = scene_copy(&before);
        if (scene_assume(&a->s, c->arguments[is_least ? i : !i], c->arguments[is_least ? !i : i],
                         0))
            finish_call(a, c, c->arguments[i]);
        scene_free(&a->s);
    }
    a->s = before;
}

static void guard_against_null(activation *a, const call *c)
{
    may_throw(a);
    if (assume_null(a->p, &a->s, c->arguments[0], false))
        finish_call(a, c, 0);
}

static void guard_against_negative(activation *a, const call *c)
{
    may_throw(a);
    if (scene_assume(&a->s, 0, c->arguments[0], 0))
        finish_call(a, c, 0);
}

static void check_assertion(activation *a, const call *c)
{
    if (value_at(a, c->arguments[0])->low <= 0)
        may_fault(a->p, "an assertion may fail");
    finish_call(a, c, 0);
}

static void view_constant_data(activation *a, const call *c)
{
    cil_type *type = c->method->signature.result, *element = type->arguments.items[0];
    symbol view = any_value(a->p, &a->s, type, NEVER_NULL);
    const value *handle = value_at(a, c->arguments[0]);
    if (handle->named && !cil_measure(a->world, handle->named) && !cil_measure(a->world, element))
        value_at(a, view)->low = value_at(a, view)->high = handle->named->size / element->size;
    finish_call(a, c, view);
}

/* A rented array is treated like stack memory: nothing that outlives the method may lead to it. */
static void rent_array(activation *a, const call *c)
{
    may_throw(a);
    symbol array = any_value(a->p, &a->s, c->method->signature.result, NEVER_NULL);
    value_at(a, array)->scope = OWN_RENTAL;
    value_at(a, array)->is_rented = true;
    note_null_elements(a->p, c->method->owner->arguments.items[0], true);
    if (scene_assume(&a->s, c->arguments[1], array, 0))
        finish_call(a, c, array);
}

static void return_array(activation *a, const call *c)
{
    if (!value_at(a, c->arguments[1])->is_rented)
        give_up(a->p, "an array is returned to the pool by a method that has not rented it");
    may_throw(a);
    vec_each (v, &a->s.values)
        if (v->scope & OWN_RENTAL)
            v->scope |= RETURNED_RENTAL;
    finish_call(a, c, 0);
}

static void yield_object(activation *a, const call *c)
{
    symbol object = any_value(a->p, &a->s, c->method->signature.result, NEVER_NULL);
    value_at(a, object)->is_exact = true;
    finish_call(a, c, object);
}

/* The number of a Nullable<T> says whether it has a value. */
static void make_nullable(activation *a, const call *c)
{
    cil_type *type = c->method->owner, *inner = type->arguments.items[0];
    publish(a, c->arguments[1], inner, NEVER_NULL);
    symbol made = any_value(a->p, &a->s, type, NEVER_NULL);
    value_at(a, made)->low = 1;
    value_at(a, made)->scope = value_at(a, c->arguments[1])->scope;
    store(a, c->arguments[0], made);
    finish_call(a, c, 0);
}

static void test_nullable(activation *a, const call *c)
{
    symbol nullable = load(a, c->arguments[0]);
    for (int has = 0; has < 2; has++) {
        scene s = scene_copy(&a->s);
        yield_truth(a, &s, scene_assume_range(&s, nullable, has, has), has);
    }
}

static void open_nullable(activation *a, const call *c)
{
    value nullable = *value_at(a, load(a, c->arguments[0]));
    bool insists = strcmp(c->method->name, "get_Value") == 0;
    if (insists)
        may_throw(a);
    if (c->count > 1)
        publish_fields(a, c->arguments[1]);
    symbol inner = any_value(a->p, &a->s, c->method->signature.result,
                             insists || nullable.low ? NEVER_NULL : MADE_NULL);
    value_at(a, inner)->scope = nullable.scope;
    finish_call(a, c, inner);
}

/* Both delegates have one type, and their methods are among those of that type. */
static void combine_delegates(activation *a, const call *c)
{
    cil_type *type = value_at(a, c->arguments[0])->type;
    may_throw(a);
    finish_call(a, c, any_value(a->p, &a->s, type ? type : c->method->owner, MADE_NULL));
}

/* What the old array holds is among the elements of its type already. */
static void resize_array(activation *a, const call *c)
{
    symbol old = load(a, c->arguments[0]);
    cil_type *type = value_at(a, c->arguments[0])->type;
    may_throw(a);
    if (value_at(a, old)->scope)
        give_up(a->p, "a rented array is resized");
    note_null_elements(a->p, type->target, true);
    symbol array = any_value(a->p, &a->s, type, NEVER_NULL);
    if (!scene_assume_equal(&a->s, array, c->arguments[1]))
        return;
    store(a, c->arguments[0], array);
    finish_call(a, c, 0);
}

static void yield_empty_array(activation *a, const call *c)
{
    symbol array = any_value(a->p, &a->s, c->method->signature.result, NEVER_NULL);
    value_at(a, array)->high = 0;
    finish_call(a, c, array);
}

static void yield_longest_length(activation *a, const call *c)
{
    finish_call(a, c, scene_add_number(&a->s, SORT_INT32, LONGEST_ARRAY, LONGEST_ARRAY));
}

static void do_nothing(activation *a, const call *c)
{
    finish_call(a, c, 0);
}

static const struct {
    const char *class_name, *names;
    uint32_t least_count;
    sort first; /* of the first argument, unless SORT_OTHER */
    void (*run)(activation *a, const call *c);
} known[] = {
    {"System.Object", ".ctor", 1, SORT_OTHER, do_nothing},
    {"System.Nullable`1", ".ctor", 2, SORT_REF, make_nullable},
    {"System.Nullable`1", "get_HasValue", 1, SORT_REF, test_nullable},
    {"System.Nullable`1", "get_Value GetValueOrDefault", 1, SORT_REF, open_nullable},
    {"System.Array", "Resize", 2, SORT_REF, resize_array},
    {"System.Array", "get_MaxLength", 0, SORT_OTHER, yield_longest_length},
    {"System.Array", "Empty", 0, SORT_OTHER, yield_empty_array},
    {"System.Delegate", "Combine Remove", 2, SORT_OBJECT, combine_delegates},
    {"System.Object", "GetType", 1, SORT_OBJECT, yield_type},
    {"System.Type", "GetTypeFromHandle", 1, SORT_STRUCT, yield_type},
    {"System.Type", "op_Equality op_Inequality", 2, SORT_OBJECT, compare_types},
    {"System.ArgumentNullException", "ThrowIfNull", 1, SORT_OBJECT, guard_against_null},
    {"System.ArgumentOutOfRangeException", "ThrowIfNegative", 1, SORT_INT32,
     guard_against_negative},
    {"System.Diagnostics.Debug", "Assert", 1, SORT_INT32, check_assertion},
    {"System.Runtime.CompilerServices.RuntimeHelpers", "CreateSpan", 1, SORT_STRUCT,
     view_constant_data},
    {"System.Buffers.ArrayPool`1", "get_Shared", 0, SORT_OTHER, yield_object},
    {"System.Buffers.ArrayPool`1", "Rent", 2, SORT_OBJECT, rent_array},
    {"System.Buffers.ArrayPool`1", "Return", 2, SORT_OBJECT, return_array},
    {"System.Globalization.CultureInfo", "get_InvariantCulture", 0, SORT_OTHER, yield_object},
};

bool call_known_method(activation *a, const call *c)
{
    const cil_method *method = c->method;
    if (cil_is_named(method->owner, "System.Math") && is_listed(method->name, "Min Max") &&
        c->count == 2 && method->signature.result->element == ELEMENT_I4) {
        choose_extreme(a, c);
        return true;
    }
    for (size_t i = 0; method->token && i < COUNT_OF(known); i++) {
        if (cil_is_named(method->owner, known[i].class_name) &&
            is_listed(method->name, known[i].names) && c->count >= known[i].least_count &&
            (!known[i].first || value_at(a, c->arguments[0])->sort == known[i].first)) {
            known[i].run(a, c);
            return true;
        }
    }
    return false;
}
