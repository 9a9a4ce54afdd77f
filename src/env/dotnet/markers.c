/* The markers that stand for the caller's references until they are read (objects.h).
 *
 * The search may forget an object from the caller that has no other reference, and put a marker
 * back. What that marker makes must cover the forgotten object. Where the program has tested a null
 * in it or stored one, the object is spoiled, and gets the second marker of its type. That one's
 * nulls count as tested if the program does either to that type anywhere, and its objects hold
 * second markers in turn. */
#include "env/dotnet/markers.h"

enum { FIRST_TIME, FIRST_TIME_VAGUE, AGAIN };

static ir_operand marker_for(cil_translation *t, cil_type *type, unsigned variant);

static ir_operand is_again(cil_routine *r)
{
    return cil_has_bits(r, r->guard, GUARD_AGAIN);
}

static ir_operand new_null(cil_routine *r, cil_type *type)
{
    ir_operand null = cil_allocate(r, int64(HEADER_SIZE), MEMPROVE_ZEROED);
    cil_write(r, null, HEADER_STATE, int8(STATE_NULL));
    dotnet_allow_forgetting(r, null, type);
    uint32_t after = cil_optional(r, &type->overlaps_suspect), is_first = cil_if(r, is_again(r));
    cil_spoil(r, null);
    cil_write(r, null, HEADER_STATE, int8(STATE_NULL | STATE_TESTED));
    cil_continue_in(r, is_first);
    cil_continue_in(r, after);
    return null;
}

void dotnet_allow_forgetting(cil_routine *r, ir_operand block, cil_type *type)
{
    uint32_t after = cil_optional(r, &r->t->has_markers);
    ir_operand operands[] = {block, type ? marker_for(r->t, type, FIRST_TIME) : int64(0)};
    ir_emit_primitive(&r->b, IR_PRIMITIVE_STAND_IN, operands, 0);
    cil_continue_in(r, after);
}

ir_operand dotnet_input_reference(cil_routine *r, cil_type *type, const char *name, bool is_vague)
{
    ir_operand object = ir_add_temporary(&r->b, 64);
    uint32_t after = ir_add_block(&r->b);
    r->t->has_states = true;
    const char *question = arena_format(r->t->arena, "%s is null", name);
    uint32_t is_present = dotnet_maybe(r, question);
    ir_emit_move(&r->b, object, new_null(r, type));
    emit_jump_and_resume(&r->b, after, is_present);
    ir_emit_move(&r->b, object, r->t->outside->input_object(r, type));
    cil_continue_in(r, after);
    if (is_vague)
        cil_write(r, object, HEADER_STATE,
                  cil_binary(r, IR_OR, cil_read(r, object, HEADER_STATE, 8), int8(STATE_VAGUE)));
    return object;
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
    cil_return_operand(r, dotnet_input_reference(r, r->type, name, r->variant == FIRST_TIME_VAGUE));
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
        ir_initialiser fields[] = {{HEADER_STATE, int8(STATE_MARKER)},
                                   {MARKER_FUNCTION, cil_routine_address(r)}};
        r->subject = cil_add_constant(t, MARKER_SIZE, fields, COUNT_OF(fields));
        /* Until an instantiator is finished, which one beyond the limit never is. */
        type->overlaps_suspect = true;
        ir_operand again = marker_for(t, type, AGAIN);
        t->program->globals.items[r->subject.index]->weak_stand_in = again;
    }
    return r->subject;
}

ir_operand dotnet_marker(cil_routine *r, cil_type *type, bool is_vague)
{
    r->t->growth += !r->t->has_markers;
    r->t->has_markers = true;
    ir_operand first = marker_for(r->t, type, is_vague ? FIRST_TIME_VAGUE : FIRST_TIME);
    return ir_emit_select(&r->b, is_again(r), marker_for(r->t, type, AGAIN), first);
}
