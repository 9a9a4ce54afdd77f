/* Asks for the types of objects, in casts and in stores into arrays. The answers are
 * routines over all the types that are ever created.
 *
 * An object of an outside class ends in 64 arbitrary bits, which say for each interface that the
 * program tests whether the class implements it. */
#include "front/cil/lower/runtime.h"

void cil_take_object(cil_routine *r)
{
    r->subject = ir_add_parameter(&r->b, NULL, NULL, 64);
}

/* An interface is implemented if it, or one that extends it, has its bit. */
static ir_operand ask_outside_object(cil_routine *r, ir_operand object, cil_type *type,
                                     cil_type *interface)
{
    uint64_t bits = 0;
    unsigned position = 0;
    vec_each (tested, &r->t->tested) {
        if (!cil_has_flag(*tested, TYPE_INTERFACE))
            continue;
        if (position == 64)
            return ir_emit_approximate(&r->b, 1);
        if (cil_is_instance(r->world, *tested, interface) == RELATION_YES)
            bits |= (uint64_t)1 << position;
        position++;
    }
    if (!bits)
        return ir_emit_approximate(&r->b, 1);
    return cil_has_bits(r, cil_read(r, object, cil_object_size(r, type), 64), bits);
}

/* Returns from the routine whether the object is an instance. */
static void answer_for_live_types(cil_routine *r, ir_operand object, cil_type *wanted)
{
    ir_operand id = cil_read(r, object, HEADER_TYPE, 32);
    bool is_callers = cil_has_flag(wanted, TYPE_INTERFACE) && !cil_is_models_own(wanted);
    vec_each (live, &r->t->live) {
        relation answer = cil_is_instance(r->world, *live, wanted);
        if ((*live)->is_outside && answer == RELATION_NO && wanted->is_undefined)
            answer = RELATION_MAYBE;
        bool asks = answer != RELATION_YES && (*live)->is_outside && is_callers;
        if (answer == RELATION_NO && !asks)
            continue;
        uint32_t next = cil_if(r, cil_equals(r, id, (*live)->id));
        if (asks)
            cil_return_operand(r, ask_outside_object(r, object, *live, wanted));
        else
            cil_return_operand(r, answer == RELATION_YES ? ir_constant(1, 1)
                                                         : ir_emit_approximate(&r->b, 1));
        r->b.block = next;
    }
    cil_return_operand(r, ir_constant(1, 0));
}

static void finish_type_test(cil_routine *r)
{
    answer_for_live_types(r, r->subject, r->type);
}

ir_operand cil_test_type(cil_routine *r, ir_operand object, cil_type *type)
{
    static const routine_kind type_test = {.build = cil_take_object, .finish = finish_type_test};
    if (type->element == ELEMENT_OBJECT)
        return ir_constant(1, 1);
    if (!cil_is_models_own(type))
        cil_make_tested(r->t, type);
    if (cil_has_flag(type, TYPE_SEALED) && !type->arguments.count)
        return cil_equals(r, cil_read(r, object, HEADER_TYPE, 32), type->id);
    cil_routine *callee = cil_routine_for(r->t, &type_test, type, NULL, 0, type->name);
    return cil_call_helper(r, cil_routine_address(callee), OPERANDS(object), 1);
}

const char *cil_cast_message(cil_routine *r, cil_value object, const cil_type *type)
{
    return arena_format(r->t->arena, "InvalidCastException: %s is not of the type %s",
                        object.text ? object.text : "an object", type->name);
}

cil_value cil_cast(cil_routine *r, cil_value object, cil_type *type, bool must_succeed)
{
    if (cil_is_nullable(type))
        type = type->arguments.items[0];
    cil_value result = cil_object(
        cil_copy(r, object.kind == VALUE_OBJECT ? object.operand : int64(0)), type, false);
    if (!cil_is_reference(type))
        result.type = cil_primitive(r->world, ELEMENT_OBJECT);
    result.text = must_succeed
                      ? object.text
                      : cil_phrase(r, "(", cil_phrase(r, object.text, " as ", type->name), ")");
    uint32_t after = ir_add_block(&r->b), mismatch = ir_add_block(&r->b);
    cil_jump_if_null(r, object, NULL_COMPARED, must_succeed ? after : mismatch);
    ir_operand matches = cil_test_type(r, result.operand, type);
    ir_emit_branch(&r->b, matches, after, mismatch);
    ir_last_instruction(&r->b)->text = cil_phrase(r, object.text, " is ", type->name);
    r->b.block = mismatch;
    if (must_succeed)
        cil_raise_fault(r, FAULT_CAST, cil_cast_message(r, object, type));
    else
        ir_emit_move(&r->b, result.operand, int64(0));
    cil_continue_in(r, after);
    return result;
}

static void build_store_test(cil_routine *r)
{
    cil_take_object(r);
    r->parameters = cil_new_parts(r, cil_primitive(r->world, ELEMENT_OBJECT), NULL, true);
}

static void finish_store_test(cil_routine *r)
{
    ir_operand id = cil_read(r, r->subject, HEADER_TYPE, 32);
    vec_each (live, &r->t->live) {
        if (!cil_is_array(*live) || !cil_is_reference((*live)->target))
            continue;
        uint32_t next = cil_if(r, cil_equals(r, id, (*live)->id));
        if ((*live)->target->element == ELEMENT_OBJECT)
            cil_return_operand(r, ir_constant(1, 1));
        else
            answer_for_live_types(r, r->parameters[0], (*live)->target);
        r->b.block = next;
    }
    cil_refuse(r, "a reference may be stored in an array of another kind");
}

void cil_check_array_store(cil_routine *r, cil_value array, cil_value value)
{
    static const routine_kind store_test = {.build = build_store_test, .finish = finish_store_test};
    cil_type *element = array.type && cil_is_array(array.type) ? array.type->target : NULL;
    bool fits =
        element && value.type && cil_is_instance(r->world, value.type, element) == RELATION_YES;
    if (value.operand.kind == IR_CONSTANT || (fits && cil_has_flag(element, TYPE_SEALED)))
        return;
    uint32_t after = ir_add_block(&r->b);
    if (fits) {
        ir_operand id = cil_read(r, array.operand, HEADER_TYPE, 32);
        uint32_t is_covariant = cil_if(r, cil_equals(r, id, array.type->id));
        ir_emit_jump(&r->b, after);
        r->b.block = is_covariant;
    }
    cil_jump_if_null(r, value, NULL_COMPARED, after);
    cil_routine *callee =
        cil_routine_for(r->t, &store_test, NULL, NULL, 0, "the array's type test");
    ir_operand is_admitted =
        cil_call_helper(r, cil_routine_address(callee), OPERANDS(array.operand, value.operand), 1);
    cil_throw_if(r, cil_equals(r, is_admitted, 0), "System.ArrayTypeMismatchException");
    cil_continue_in(r, after);
}
