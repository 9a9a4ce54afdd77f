/* Questions about a method that one pass over its instructions answers, without lowering it. */
#include "base/words.h"
#include "front/cil/types/classes.h"
#include "front/cil/types/own_code.h"
#include "front/cil/types/stack_effect.h"

enum { DEEPEST_WRAPPER = 4 };

static bool is_sequence(const cil_type *type)
{
    const char *name = type->class ? type->class->name : type->name;
    return has_listed_prefix(name,
                             "System.Collections.IEnumera System.Collections.Generic.IEnumera "
                             "System.Collections.Generic.IAsyncEnumera",
                             strncmp);
}

/* A method that callers can name has a verdict of its own. */
static bool makes_iterator(cil_world *world, const cil_method *method, uint32_t depth)
{
    const cil_image *image = &method->scope.assembly->image;
    if (!is_sequence(method->signature.result) || !cil_has_body(image, method->token))
        return false;
    cil_body body;
    cil_read_body(image, method->token, &body, world->arena);
    for (cil_instruction at = cil_decode(body.code, 0); at.operation;
         at = cil_decode(body.code, at.next)) {
        const cil_method *callee =
            cil_is_call(at.operation)
                ? cil_resolve_method(world, &method->scope, (uint32_t)at.operand)
                : NULL;
        /* A query runs its lambdas only when it is walked. */
        if (at.operation == OP_LDFTN || at.operation == OP_LDVIRTFTN)
            return true;
        if (!callee || !cil_is_own_method(callee))
            continue;
        const cil_class *class = callee->owner->class;
        if (at.operation == OP_NEWOBJ
                ? strchr(class->name, '<') && cil_declares_namesake(class, "MoveNext")
                : depth < DEEPEST_WRAPPER && !cil_is_visible(world, callee->owner, callee->flags) &&
                      makes_iterator(world, callee, depth + 1))
            return true;
    }
    return false;
}

bool cil_is_iterator(cil_world *world, const cil_method *method)
{
    return makes_iterator(world, method, 0);
}

bool cil_may_return_own_delegate(cil_world *world, const cil_method *method)
{
    cil_type *result = method->signature.result;
    return cil_derives_from(world, result, "System.Delegate") &&
           cil_makes_instances(world, result->class, true);
}
