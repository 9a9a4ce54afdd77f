/* What a caller that builds instances needs of the runtime. */
#include "front/cil/lower/outside.h"
#include "front/cil/services.h"

const managed_caller *managed_caller_of(ir_builder *b)
{
    return cil_routine_of(b)->t->caller;
}

ir_operand managed_has_exact_type(ir_builder *b, ir_operand object, const ir_type *type)
{
    cil_routine *r = cil_routine_of(b);
    return cil_equals(r, cil_read(r, object, HEADER_TYPE, 32), cil_type_of(type)->id);
}

void managed_jump_unless_object(ir_builder *b, ir_operand reference, uint32_t target)
{
    cil_routine *r = cil_routine_of(b);
    uint32_t has_header = ir_add_block(b), is_object = ir_add_block(b);
    ir_emit_branch(b, cil_equals(r, reference, 0), target, has_header);
    b->block = has_header;
    ir_operand state = cil_read(r, reference, HEADER_STATE, 8);
    ir_emit_branch(b, cil_has_bits(r, state, STATE_NULL | STATE_MARKER), target, is_object);
    b->block = is_object;
}

ir_operand managed_is_in_earlier_call(ir_builder *b)
{
    cil_routine *r = cil_routine_of(b);
    return cil_has_bits(r, r->guard, GUARD_SETUP);
}
