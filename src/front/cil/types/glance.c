/* Questions about a method that one pass over its instructions answers, without lowering it. */
#include "front/cil/assembly/library.h"
#include "front/cil/assembly/opcodes.h"
#include "front/cil/types/classes.h"

bool cil_is_iterator(cil_world *world, const cil_method *method)
{
    cil_body body;
    cil_read_body(&method->scope.assembly->image, method->token, &body, world->arena);
    for (uint32_t offset = 0; offset < body.code.left;) {
        cil_instruction at = cil_decode(body.code, offset);
        offset = at.next;
        if (at.operation != OP_NEWOBJ)
            continue;
        cil_type *type = cil_resolve_method(world, &method->scope, (uint32_t)at.operand)->owner;
        cil_type *enumerator = cil_named_type(world, "System.Collections.IEnumerator");
        return type->class && strchr(type->class->name, '<') &&
               cil_is_instance(world, type, enumerator) == RELATION_YES;
    }
    return false;
}
