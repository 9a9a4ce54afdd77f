/* The rules for casts (ECMA-335 I.8.7). Where a type that nothing defines could
 * change the answer, the answer is "maybe", and the cast that asks is refused. */
#include "front/cil/assembly/library.h"
#include "front/cil/types/types.h"

enum { MAX_VARIANCE_DEPTH = 6 };

static cil_element integer_of(cil_world *world, cil_type *type)
{
    if (cil_is_reference(type) || cil_measure(world, type) || type->is_opaque)
        return ELEMENT_NONE;
    bool is_integer = (type->storage >= ELEMENT_BOOLEAN && type->storage <= ELEMENT_U8) ||
                      type->storage == ELEMENT_I || type->storage == ELEMENT_U;
    return is_integer ? type->storage : ELEMENT_NONE;
}

bool cil_unboxes_as(cil_world *world, cil_type *from, cil_type *to)
{
    return from == to ||
           (integer_of(world, from) && integer_of(world, from) == integer_of(world, to));
}

static relation is_instance(cil_world *world, cil_type *from, cil_type *to, unsigned depth);

/* For some type arguments. */
static bool may_be_equal(const cil_type *a, const cil_type *b)
{
    if (a == b || a->is_parameter || b->is_parameter)
        return true;
    bool may = (a->has_parameter || b->has_parameter) && a->class == b->class &&
               a->element == b->element && a->arguments.count == b->arguments.count &&
               (!a->target || !b->target || may_be_equal(a->target, b->target));
    for (uint32_t i = 0; may && i < a->arguments.count; i++)
        may = may_be_equal(a->arguments.items[i], b->arguments.items[i]);
    return may;
}

/* Variance needs references on both sides. */
static relation is_variant(cil_world *world, cil_type *from, cil_type *to, unsigned depth)
{
    if (from == to)
        return RELATION_YES;
    if (!from->element || !to->element || depth == MAX_VARIANCE_DEPTH || from->is_parameter ||
        to->is_parameter)
        return RELATION_MAYBE;
    if (!cil_is_reference(from) || !cil_is_reference(to))
        return may_be_equal(from, to) ? RELATION_MAYBE : RELATION_NO;
    return is_instance(world, from, to, depth + 1);
}

/* Arrays of integers of one size convert, whatever their sign; bool and char stand apart. */
static relation elements_convert(cil_world *world, cil_type *from, cil_type *to, unsigned depth)
{
    cil_element a = integer_of(world, from), b = integer_of(world, to);
    if (a >= ELEMENT_I1 && b >= ELEMENT_I1)
        return a / 2 == b / 2 ? RELATION_YES : RELATION_NO;
    return is_variant(world, from, to, depth);
}

static relation arguments_convert(cil_world *world, const cil_type *from, const cil_type *to,
                                  bool of_vector, unsigned depth)
{
    relation result = from->arguments.count == to->arguments.count ? RELATION_YES : RELATION_NO;
    for (uint32_t i = 0; i < to->arguments.count && result; i++) {
        cil_type *a = from->arguments.items[i], *b = to->arguments.items[i];
        uint32_t flags = cil_cell(cil_metadata_of(to->class), to->class->parameters.items[i],
                                  GENERIC_PARAM_FLAGS);
        relation one = a == b ? RELATION_YES : may_be_equal(a, b) ? RELATION_MAYBE : RELATION_NO;
        if (of_vector)
            one = elements_convert(world, a, b, depth);
        else if (flags & GENERIC_COVARIANT)
            one = is_variant(world, a, b, depth);
        else if (flags & GENERIC_CONTRAVARIANT)
            one = is_variant(world, b, a, depth);
        result = MIN(result, one);
    }
    return result;
}

/* A model lists only those interfaces of the real class that have models themselves. */
static bool may_hide(const cil_type *supertype, const cil_type *to)
{
    bool may_be_framework =
        to->is_undefined || (to->class && to->class->assembly->is_model && !cil_is_models_own(to));
    if (supertype->is_undefined)
        return may_be_framework && !cil_has_flag(to, TYPE_SEALED);
    return to->is_undefined && to->element != ELEMENT_STRUCT && supertype->class &&
           supertype->class->assembly->is_model && supertype->element != ELEMENT_OBJECT &&
           !cil_is_named(supertype, "System.ValueType");
}

static relation is_instance(cil_world *world, cil_type *from, cil_type *to, unsigned depth)
{
    if (from == cil_damaged_type(world) || to == cil_damaged_type(world))
        return RELATION_MAYBE;
    relation least = from->is_parameter || to->is_parameter ? RELATION_MAYBE : RELATION_NO;
    if (cil_is_array(to)) {
        if (from->element != to->element || from->rank != to->rank)
            return least;
        return elements_convert(world, from->target, to->target, depth);
    }
    cil_find_supertypes(world, from);
    relation result = to->element == ELEMENT_OBJECT ? RELATION_YES : least;
    /* The real class of a Type object is the runtime's own. */
    if (cil_is_named(from, "Memprove.TypeOf`1") && !cil_is_models_own(to) &&
        cil_derives_from(world, to, "System.Reflection.MemberInfo"))
        result = RELATION_MAYBE;
    for (uint32_t i = 0; i < from->supertypes.count && result != RELATION_YES; i++) {
        const cil_type *supertype = from->supertypes.items[i];
        relation one = may_hide(supertype, to) ? RELATION_MAYBE : RELATION_NO;
        if (supertype == to)
            one = RELATION_YES;
        else if (to->class && supertype->class == to->class)
            one = arguments_convert(world, supertype, to, from->element == ELEMENT_VECTOR, depth);
        result = MAX(result, one);
    }
    return result;
}

relation cil_is_instance(cil_world *world, cil_type *from, cil_type *to)
{
    return is_instance(world, from, to, 0);
}
