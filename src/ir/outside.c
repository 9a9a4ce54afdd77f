#include "ir/outside.h"

const ir_type *ir_parameter_type(const ir_function *function, uint32_t parameter)
{
    const ir_type *type = function->type;
    if (function->registers[parameter].type)
        return function->registers[parameter].type;
    if (!type || type->member_count != function->parameter_count ||
        (type->target && type->target->kind == IR_TYPE_STRUCT))
        return NULL;
    type = type->members[parameter].type;
    return type && type->kind <= IR_TYPE_POINTER ? type : NULL;
}

uint32_t ir_context_parameter(const ir_function *callback)
{
    uint32_t found = IR_NONE;
    for (uint32_t i = 0; i < MIN(callback->parameter_count, HOLD_PARAMETERS); i++) {
        const ir_type *type = ir_parameter_type(callback, i);
        if (!ir_is_pointer(type) || type->target || type->target_is_const)
            continue;
        if (found != IR_NONE)
            return IR_NONE;
        found = i;
    }
    return found;
}
