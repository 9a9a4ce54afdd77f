/* The markers that stand for the caller's references until they are read (objects.h).
 *
 * The search may forget an object from the caller that has no other reference, and put a marker
 * back. What that marker makes must cover the forgotten object. Where the program has tested a null
 * in it or stored one, the object is spoiled, and gets the second marker of its type. That one's
 * nulls count as tested if the program does either to that type anywhere, and its objects hold
 * second markers in turn. */
#include "front/cil/lower/outside.h"
#include "front/cil/services.h"

enum { FIRST_TIME, FIRST_TIME_VAGUE, AGAIN };

static ir_operand marker_for(cil_translation *t, cil_type *type, unsigned variant);

static ir_operand is_again(cil_routine *r)
{
    return cil_has_bits(r, r->guard, GUARD_AGAIN);
}

/* The block is the caller's object of this static type, or (with NULL) a part of such an object. */
static void allow_forgetting(cil_routine *r, ir_operand block, cil_type *type)
{
    uint32_t after = cil_optional(r, &r->t->has_markers);
    ir_operand operands[] = {block, type ? marker_for(r->t, type, FIRST_TIME) : int64(0)};
    ir_emit_primitive(&r->b, IR_PRIMITIVE_STAND_IN, operands, 0);
    cil_continue_in(r, after);
}

static bool has_pointer_leaf(const cil_type *type)
{
    bool has = !type->leaves;
    for (uint32_t i = 0; !has && i < type->leaf_count; i++) {
        cil_element storage = type->leaves[i].type ? type->leaves[i].type->storage : ELEMENT_NONE;
        has |= storage == ELEMENT_POINTER || storage == ELEMENT_I || storage == ELEMENT_U;
    }
    return has;
}

/* A pointer that the program has stored would not be covered by one from the caller. */
static bool holds_pointers(cil_world *world, cil_type *type)
{
    cil_type *value = cil_is_array(type) ? type->target : type;
    if (cil_measure(world, value) || has_pointer_leaf(value))
        return true;
    cil_find_supertypes(world, type);
    for (; type && !cil_lay_out(world, type); type = type->base)
        for (uint32_t i = 0; i < type->field_count; i++)
            if (!(type->fields[i].flags & MEMBER_STATIC) && cil_is_reference(type) &&
                has_pointer_leaf(type->fields[i].type))
                return true;
    return false;
}

void managed_allow_forgetting(ir_builder *b, ir_operand object, const ir_type *exact,
                              const ir_type *declared)
{
    cil_routine *r = cil_routine_of(b);
    if (holds_pointers(r->world, cil_type_of(exact)))
        return;
    allow_forgetting(r, object, cil_type_of(declared));
    if (managed_is(exact, MANAGED_ARRAY | MANAGED_STRING))
        allow_forgetting(r, cil_read(r, object, SEQUENCE_DATA, 64), NULL);
    if (managed_is(exact, MANAGED_SHAPED_ARRAY))
        allow_forgetting(r, cil_read(r, object, ARRAY_BOUNDS, 64), NULL);
}

ir_operand managed_new_null(ir_builder *b, const ir_type *type)
{
    cil_routine *r = cil_routine_of(b);
    cil_type *own = cil_type_of(type);
    r->t->has_states = true;
    ir_operand null = cil_allocate(r, int64(HEADER_SIZE), MEMPROVE_ZEROED);
    cil_write(r, null, HEADER_STATE, int8(STATE_NULL));
    allow_forgetting(r, null, own);
    uint32_t after = cil_optional(r, &own->overlaps_suspect), is_first = cil_if(r, is_again(r));
    cil_spoil(r, null);
    cil_write(r, null, HEADER_STATE, int8(STATE_NULL | STATE_TESTED));
    cil_continue_in(r, is_first);
    cil_continue_in(r, after);
    return null;
}

void managed_make_vague(ir_builder *b, ir_operand object)
{
    cil_routine *r = cil_routine_of(b);
    r->t->has_states = true;
    cil_write(r, object, HEADER_STATE,
              cil_binary(r, IR_OR, cil_read(r, object, HEADER_STATE, 8), int8(STATE_VAGUE)));
}

void managed_mark_unmodelled(ir_builder *b, managed_value value)
{
    cil_mark_unmodelled(cil_routine_of(b), cil_value_of(value));
}

static bool may_overlap(cil_world *world, cil_type *a, cil_type *b)
{
    bool a_is_open = cil_has_flag(a, TYPE_INTERFACE) && !cil_has_flag(b, TYPE_SEALED);
    bool b_is_open = cil_has_flag(b, TYPE_INTERFACE) && !cil_has_flag(a, TYPE_SEALED);
    return a_is_open || b_is_open || cil_is_instance(world, a, b) != RELATION_NO ||
           cil_is_instance(world, b, a) != RELATION_NO;
}

/* The classes behind a marker count as created only once some code can read it. */
static void extend_instantiator(cil_routine *r)
{
    if (r->seen || !r->t->has_markers)
        return;
    bool is_read = r->type->is_read;
    vec_each (wider, &r->t->read_covariantly)
        is_read = is_read || cil_is_instance(r->world, r->type, *wider) != RELATION_NO;
    if (!is_read)
        return;
    r->seen = 1;
    r->guard = int8(r->variant == AGAIN ? GUARD_AGAIN : 0);
    const char *name = arena_format(r->t->arena, "the next %s", r->type->name);
    cil_return_operand(r, r->t->caller->input_reference(&r->b, cil_view(r->type), name,
                                                        r->variant == FIRST_TIME_VAGUE));
}

static void finish_instantiator(cil_routine *r)
{
    if (r->variant == AGAIN) {
        bool overlaps = false;
        vec_each (suspect, &r->t->suspects)
            overlaps = overlaps || may_overlap(r->world, r->type, *suspect);
        r->type->overlaps_suspect = overlaps;
    }
    if (!r->seen)
        cil_refuse(r, "a reference to %s is read as another type", r->type->name);
}

static ir_operand marker_for(cil_translation *t, cil_type *type, unsigned variant)
{
    static const routine_kind instantiator = {NULL, extend_instantiator, finish_instantiator};
    cil_routine *r = cil_routine_for(t, &instantiator, type, NULL, variant, type->name);
    if (!r->subject.kind) {
        ir_initialiser fields[] = {{MARKER_IS_VAGUE, int32(variant == FIRST_TIME_VAGUE)},
                                   {HEADER_STATE, int8(STATE_MARKER)},
                                   {MARKER_FUNCTION, cil_routine_address(r)}};
        r->subject = cil_add_constant(t, MARKER_SIZE, fields, COUNT_OF(fields));
        /* Until an instantiator is finished, which one beyond the limit never is. */
        type->overlaps_suspect = true;
        ir_operand again = marker_for(t, type, AGAIN);
        t->program->globals.items[r->subject.index]->weak_stand_in = again;
    }
    return r->subject;
}

ir_operand managed_marker(ir_builder *b, const ir_type *type, bool is_vague)
{
    cil_routine *r = cil_routine_of(b);
    cil_type *own = cil_type_of(type);
    r->t->growth += !r->t->has_markers;
    r->t->has_markers = true;
    ir_operand first = marker_for(r->t, own, is_vague ? FIRST_TIME_VAGUE : FIRST_TIME);
    return ir_emit_select(&r->b, is_again(r), marker_for(r->t, own, AGAIN), first);
}
