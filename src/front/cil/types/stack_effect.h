/* What an instruction does to the height of the evaluation stack, for the analyses that follow a
 * value through a method without running it. */
#ifndef FRONT_CIL_TYPES_STACK_EFFECT_H
#define FRONT_CIL_TYPES_STACK_EFFECT_H

#include "front/cil/assembly/opcodes.h"
#include "front/cil/types/types.h"

typedef struct stack_effect {
    uint32_t taken, given;
} stack_effect;

/* `callee` is NULL unless it is a call. A ret counts as taking a value, and calli as taking all. */
stack_effect cil_stack_effect(cil_operation operation, const cil_method *callee);

static inline bool cil_is_call(cil_operation operation)
{
    return operation == OP_CALL || operation == OP_CALLVIRT || operation == OP_NEWOBJ;
}

/* Whether the address that is on top of the stack at this offset goes straight to Array.Resize,
 * which leaves no null there. */
bool cil_goes_to_resize(cil_world *world, const cil_method *user, uint32_t offset);

#endif
