/* The methods of strings, spans and Memory<T> that check an index or tell about a length. One that
 * rejects its arguments throws on purpose, so where it returns, they were in range. */
#include "front/cil/modular/prover.h"

static bool is_sequence(const cil_type *type)
{
    return type &&
           (is_view(type) || type->element == ELEMENT_VECTOR || type->element == ELEMENT_STRING);
}

static symbol new_sequence(activation *a, cil_type *type, symbol source)
{
    symbol made = any_value(a->p, &a->s, type, NEVER_NULL);
    if (is_view(type))
        value_at(a, made)->scope = value_at(a, source)->scope;
    return made;
}

/* A view of null is empty, whatever the number of that symbol is. */
static symbol measured(activation *a, symbol sequence)
{
    if (value_at(a, sequence)->origin == NEVER_NULL)
        return sequence;
    symbol length = scene_add_number(&a->s, SORT_INT32, 0, INT32_MAX);
    scene_assume(&a->s, length, sequence, 0);
    return length;
}

/* The numbers are none, a start, or a start and a length. Returns 0 if they cannot fit. */
static symbol slice(activation *a, cil_type *type, symbol whole, const symbol *numbers,
                    uint32_t count)
{
    scene *s = &a->s;
    may_throw(a);
    symbol part = new_sequence(a, type, whole), length = measured(a, whole);
    symbol start = count ? numbers[0] : 0;
    if (!scene_assume(s, 0, start, 0) || !scene_assume(s, start, length, 0))
        return 0;
    value first = *value_of(s, start);
    bool fits = scene_assume(s, part, length, -(wide)first.low) &&
                scene_assume_range(s, part, 0, scene_most(s, length, start));
    if (count == 2)
        fits = fits && scene_assume_equal(s, part, numbers[1]) &&
               scene_assume(s, start, length, -(wide)value_of(s, part)->low);
    else
        fits = fits && scene_assume(s, length, part, first.high) &&
               scene_assume(s, 0, part, scene_most(s, start, length));
    return fits ? part : 0;
}

static symbol view_of_block(activation *a, cil_type *type, symbol block, symbol count)
{
    cil_type *element = type->arguments.items[0];
    const value *memory = value_at(a, block), *length = value_at(a, count);
    bool fits = !cil_measure(a->world, element) && !element->has_references &&
                (element->size == 1 ? scene_most(&a->s, count, block) <= 0
                                    : (wide)length->high * element->size <= memory->low);
    if (memory->sort != SORT_BLOCK || !fits ||
        (!memory->scope && !cil_is_named(type, "System.ReadOnlySpan`1")))
        give_up(a->p, "a span is made from a pointer");
    may_throw(a);
    symbol view = new_sequence(a, type, block);
    return scene_assume_equal(&a->s, view, count) ? view : 0;
}

/* It counts as a view of elements, so whatever the variable may come to hold has to be among them.
 */
static symbol view_of_variable(activation *a, cil_type *type, symbol ref)
{
    cil_type *element = type->arguments.items[0];
    publish(a, load(a, ref), element, origin_of_elements(a->p, element));
    note_null_elements(a->p, element, true);
    return scene_add(&a->s, (value){SORT_STRUCT, type, 1, 1, .scope = OWN_STACK});
}

static bool takes_only_numbers(const call *c, uint32_t first)
{
    const type_list *parameters = &c->method->signature.parameters;
    bool takes = c->count <= first + 2;
    for (uint32_t i = first - c->method->signature.has_this; i < parameters->count; i++)
        takes &= parameters->items[i]->element == ELEMENT_I4;
    return takes;
}

static bool construct_view(activation *a, const call *c)
{
    cil_type *type = c->method->owner;
    if (c->count < 2 || !takes_only_numbers(c, 2))
        return false;
    cil_element source = c->method->signature.parameters.items[0]->element;
    symbol view;
    if (source == ELEMENT_POINTER && c->count == 3)
        view = view_of_block(a, type, c->arguments[1], c->arguments[2]);
    else if (source == ELEMENT_VECTOR)
        view = slice(a, type, c->arguments[1], c->arguments + 2, c->count - 2);
    else if (source == ELEMENT_BYREF && cil_is_named(type, "System.ReadOnlySpan`1"))
        view = view_of_variable(a, type, c->arguments[1]);
    else
        return false;
    if (view) {
        store(a, c->arguments[0], view);
        finish_call(a, c, 0);
    }
    return true;
}

static void test_for_empty(activation *a, symbol sequence)
{
    bool is_object = value_at(a, sequence)->sort == SORT_OBJECT;
    scene empty = scene_copy(&a->s), filled = scene_copy(&a->s);
    if (is_object)
        flow_into(a->p, MADE_NULL, value_at(a, sequence)->origin);
    yield_truth(a, &empty, is_object || scene_assume(&empty, sequence, 0, 0), true);
    yield_truth(a, &filled,
                (!is_object || assume_null(a->p, &filled, sequence, false)) &&
                    scene_assume(&filled, 0, sequence, -1),
                false);
}

static symbol element_of(activation *a, const call *c, symbol sequence)
{
    cil_type *type = c->method->signature.result;
    check_index(a, sequence, c->arguments[1]);
    if (type->element != ELEMENT_BYREF)
        return any_value(a->p, &a->s, type, NEVER_NULL);
    return element_cell(a, type->target, origin_of_elements(a->p, type->target),
                        value_at(a, sequence)->scope);
}

bool call_sequence_method(activation *a, const call *c)
{
    const cil_method *method = c->method;
    const char *name = method->name;
    cil_type *result = method->signature.result;
    if (!c->count ||
        !(is_sequence(method->owner) || cil_is_named(method->owner, "System.MemoryExtensions")))
        return false;
    if (name[0] == '.')
        return is_view(method->owner) && construct_view(a, c);
    symbol sequence = c->arguments[0], answer;
    if (value_at(a, sequence)->sort == SORT_REF)
        sequence = load(a, sequence);
    cil_type *declared =
        method->signature.has_this ? method->owner : method->signature.parameters.items[0];
    if (!is_sequence(declared))
        return false;
    if (is_listed(name, "get_IsEmpty IsNullOrEmpty")) {
        test_for_empty(a, sequence);
        return true;
    }
    if (strcmp(name, "get_Length") == 0)
        answer = length_of(&a->s, sequence, SORT_INT32);
    else if (is_listed(name, "get_Item get_Chars") && c->count == 2)
        answer = element_of(a, c, sequence);
    else if (is_listed(name, "Slice AsMemory AsSpan op_Implicit get_Span Substring ToArray") &&
             is_sequence(result) && takes_only_numbers(c, 1))
        answer = slice(a, result, sequence, c->arguments + 1, c->count - 1);
    else
        return false;
    if (answer)
        finish_call(a, c, answer);
    return true;
}
