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
