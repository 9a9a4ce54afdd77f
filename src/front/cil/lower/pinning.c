/* Recognises the test for null with which `fixed` begins, to take a null pointer in that case. The
 * test is the compiler's, and says nothing about what the code expects of its callers. */
#include "front/cil/lower/body.h"

static bool takes_pinnable_reference(cil_routine *r, uint32_t offset)
{
    cil_instruction at = cil_decode(r->body->code.code, offset);
    if (at.operation == OP_LDARG || at.operation == OP_LDLOC)
        at = cil_decode(r->body->code.code, at.next);
    return (at.operation == OP_CALL || at.operation == OP_CALLVIRT) &&
           strcmp(cil_resolve_method(r->world, r->body->scope, (uint32_t)at.operand)->name,
                  "GetPinnableReference") == 0;
}

bool cil_is_pinning_test(cil_routine *r, cil_value value)
{
    const cil_instruction *at = &r->body->at;
    bool jumps_if_null = at->operation == OP_BRFALSE;
    if (!value.type || !cil_is_array(value.type))
        return takes_pinnable_reference(r, jumps_if_null ? at->next : (uint32_t)at->operand);
    cil_instruction zero = cil_decode(r->body->code.code, (uint32_t)at->operand);
    cil_instruction conversion = cil_decode(r->body->code.code, zero.next);
    return jumps_if_null && zero.operation == OP_LDC && !zero.operand &&
           conversion.operation == OP_CONV &&
           (conversion.element == ELEMENT_U || conversion.element == ELEMENT_I);
}
