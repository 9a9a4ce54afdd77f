/* Questions about a method that one pass over its instructions answers, without lowering it. */
#include "front/cil/assembly/library.h"
#include "front/cil/assembly/opcodes.h"
#include "front/cil/types/classes.h"

enum { MAX_CONSTRUCTOR_DEPTH = 3 };

static bool is_simple(cil_world *world, const cil_method *constructor, unsigned depth)
{
    const cil_assembly *assembly = constructor->scope.assembly;
    cil_body body;
    if (!constructor->token || strcmp(constructor->name, ".ctor") != 0 ||
        !cil_has_body(&assembly->image, constructor->token))
        return false;
    if (assembly->is_model)
        return true;
    if (depth > MAX_CONSTRUCTOR_DEPTH)
        return false;
    cil_read_body(&assembly->image, constructor->token, &body, world->arena);
    for (uint32_t offset = 0; offset < body.code.left;) {
        cil_instruction at = cil_decode(body.code, offset);
        bool calls = at.operation >= OP_CALL && at.operation <= OP_LDVIRTFTN;
        cil_method *callee =
            calls ? cil_resolve_method(world, &constructor->scope, (uint32_t)at.operand) : NULL;
        if ((at.has_target && at.operand <= offset) || at.operation == OP_UNSUPPORTED ||
            (callee && !cil_derives_from(world, callee->owner, "System.Exception") &&
             !is_simple(world, callee, depth + 1)))
            return false;
        offset = at.next;
    }
    return true;
}

bool cil_is_simple_constructor(cil_world *world, const cil_method *constructor)
{
    return is_simple(world, constructor, 0);
}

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
