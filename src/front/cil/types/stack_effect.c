/* The operations are in the order of opcodes.h, so ranges name their families. */
#include "front/cil/types/stack_effect.h"

#include "front/cil/assembly/library.h"

stack_effect cil_stack_effect(cil_operation operation, const cil_method *callee)
{
    if (callee)
        return (stack_effect){cil_argument_count(callee) - (operation == OP_NEWOBJ),
                              operation == OP_NEWOBJ ||
                                  callee->signature.result->element != ELEMENT_VOID};
    switch (operation) {
    case OP_NOP:
    case OP_BR:
    case OP_CONSTRAINED:
    case OP_READONLY:
        return (stack_effect){0, 0};
    case OP_LDARG ... OP_LDARGA:
    case OP_LDLOC ... OP_LDLOCA:
    case OP_LDNULL ... OP_LDTOKEN:
    case OP_LDSFLD ... OP_LDSFLDA:
    case OP_LDFTN:
    case OP_SIZEOF:
        return (stack_effect){0, 1};
    case OP_DUP:
        return (stack_effect){1, 2};
    case OP_STARG:
    case OP_STLOC:
    case OP_POP:
    case OP_BRFALSE ... OP_BRTRUE:
    case OP_SWITCH ... OP_THROW:
    case OP_INITOBJ:
    case OP_STSFLD:
        return (stack_effect){1, 0};
    case OP_ADD ... OP_SHR:
    case OP_COMPARE:
    case OP_LDELEM ... OP_LDELEMA:
        return (stack_effect){2, 1};
    case OP_BRANCH_COMPARE:
    case OP_STOBJ ... OP_CPOBJ:
    case OP_STFLD:
        return (stack_effect){2, 0};
    case OP_CPBLK ... OP_INITBLK:
    case OP_STELEM:
        return (stack_effect){3, 0};
    case OP_CALLI:
        return (stack_effect){UINT32_MAX, 0};
    default:
        return (stack_effect){1, 1};
    }
}

bool cil_goes_to_resize(cil_world *world, const cil_method *user, uint32_t offset)
{
    cil_body body;
    cil_read_body(&user->scope.assembly->image, user->token, &body, world->arena);
    for (uint32_t above = 0;;) {
        cil_instruction at = cil_decode(body.code, offset);
        const cil_method *callee =
            cil_is_call(at.operation)
                ? cil_resolve_method(world, &user->scope, (uint32_t)at.operand)
                : NULL;
        stack_effect effect = cil_stack_effect(at.operation, callee);
        if (effect.taken > above)
            return callee && cil_is_named(callee->owner, "System.Array") &&
                   strcmp(callee->name, "Resize") == 0;
        if (!at.operation || (at.operation >= OP_BR && at.operation <= OP_ENDFILTER))
            return false;
        above += effect.given - effect.taken;
        offset = at.next;
    }
}
