/* Tests for null. Whatever looks at an object comes through here first, so this is also where the
 * states of objects.h take effect. A program without input objects has only the plain test. */
#include "front/cil/caller.h"
#include "front/cil/lower/runtime.h"

static void build_examiner(cil_routine *r)
{
    ir_operand object = ir_add_parameter(&r->b, NULL, NULL, 64);
    ir_operand state = cil_read(r, object, HEADER_STATE, 8);
    uint32_t after = cil_if(r, cil_has_bits(r, state, STATE_VAGUE));
    cil_note_assumption(r, MANAGED_VAGUE_NOTE);
    cil_doubt_path(r);
    cil_write(r, object, HEADER_STATE, cil_binary(r, IR_AND, state, int8(~STATE_VAGUE)));
    cil_continue_in(r, after);

    after = cil_if(r, cil_has_bits(r, state, STATE_NULL));
    if (r->variant == NULL_TESTED) {
        cil_write(r, object, HEADER_STATE, int8(STATE_NULL | STATE_TESTED));
        cil_spoil(r, object);
    }
    if (r->variant == NULL_DEREFERENCED) {
        uint32_t noted = cil_optional(r, &r->t->has_unmodelled_nulls);
        uint32_t is_callers = cil_if(r, cil_has_bits(r, state, STATE_UNMODELLED));
        ir_emit_note(&r->b, IR_PRIMITIVE_NOTE_CONDITION,
                     "code without a model yields no null that is used without a test");
        cil_continue_in(r, is_callers);
        cil_continue_in(r, noted);
        noted = cil_optional(r, &r->t->has_left_nulls);
        is_callers = cil_if(r, cil_has_bits(r, state, STATE_LEFT));
        cil_note_assumption(r, MANAGED_GAP
                            "a public field is used without a test, and the assembly's own code "
                            "may leave a null in it; test it, or write an entry that builds the "
                            "objects itself");
        cil_continue_in(r, is_callers);
        cil_continue_in(r, noted);
        cil_note_assumption(r, "a reference from outside is not null where it is used untested");
        cil_assume(r, cil_has_bits(r, state, STATE_TESTED));
    }
    cil_return_operand(r, ir_constant(1, 1));
    r->b.block = after;
    cil_return_operand(r, ir_constant(1, 0));
}

static void branch_on(cil_routine *r, ir_operand is_null, uint32_t target, const char *text)
{
    uint32_t after = ir_add_block(&r->b);
    ir_emit_branch(&r->b, is_null, target, after);
    ir_last_instruction(&r->b)->text = text;
    r->b.block = after;
}

void cil_jump_if_null(cil_routine *r, cil_value object, null_use use, uint32_t target)
{
    static const routine_kind examiner = {.build = build_examiner};
    if (object.kind != VALUE_OBJECT) {
        cil_refuse(r, "a value of another type is used as an object");
        return;
    }
    if (object.is_never_null)
        return;
    /* What the framework tolerates says nothing about what the user's code expects. */
    if (use == NULL_TESTED && r->b.function->is_model)
        use = NULL_COMPARED;
    if (use == NULL_TESTED)
        cil_suspect_null(r->t, object.type);
    const char *text = use == NULL_TESTED ? cil_phrase(r, object.text, " == null", "") : "";
    ir_operand is_null = cil_equals(r, object.operand, 0);
    uint32_t decided = cil_optional(r, &r->t->has_states);
    branch_on(r, is_null, decided, "");
    branch_on(r, cil_equals(r, cil_read(r, object.operand, HEADER_STATE, 8), 0), decided, "");
    cil_routine *callee = cil_routine_for(r->t, &examiner, NULL, NULL, use, "the test for null");
    ir_emit_move(&r->b, is_null,
                 cil_call_helper(r, cil_routine_address(callee), OPERANDS(object.operand), 1));
    cil_continue_in(r, decided);
    branch_on(r, is_null, target, text);
}

ir_operand cil_identity(cil_routine *r, cil_value object, null_use use)
{
    if (object.kind == VALUE_OBJECT && (object.is_never_null || object.operand.kind == IR_CONSTANT))
        return object.operand;
    ir_operand identity = cil_copy(r, object.kind == VALUE_OBJECT ? object.operand : int64(0));
    uint32_t after = cil_optional(r, &r->t->has_states), if_null = ir_add_block(&r->b);
    cil_jump_if_null(r, object, use, if_null);
    ir_emit_jump(&r->b, after);
    r->b.block = if_null;
    ir_emit_move(&r->b, identity, int64(0));
    cil_continue_in(r, after);
    return identity;
}

ir_operand cil_dereference(cil_routine *r, cil_value object)
{
    if (object.kind == VALUE_OBJECT && object.is_never_null)
        return object.operand;
    uint32_t if_null = ir_add_block(&r->b);
    cil_jump_if_null(r, object, NULL_DEREFERENCED, if_null);
    uint32_t after = r->b.block;
    r->b.block = if_null;
    const char *message = cil_phrase(r, "NullReferenceException: ", object.text, " is null");
    cil_raise_fault(r, FAULT_NULL, message && !r->b.function->is_model ? message : NULL);
    r->b.block = after;
    return object.kind == VALUE_OBJECT ? object.operand : int64(0);
}

void cil_mark_unmodelled(cil_routine *r, cil_value value)
{
    if (value.kind != VALUE_OBJECT || r->is_stopped)
        return;
    r->t->has_unmodelled_nulls = true;
    ir_operand state = cil_read(r, value.operand, HEADER_STATE, 8);
    uint32_t after = cil_if(r, cil_has_bits(r, state, STATE_NULL));
    cil_write(r, value.operand, HEADER_STATE, cil_binary(r, IR_OR, state, int8(STATE_UNMODELLED)));
    cil_continue_in(r, after);
}
