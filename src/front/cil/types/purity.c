/* Looks through a method and its callees for a store to memory. A callee that gets only numbers and
 * strings, such as a helper that words an exception, has nothing of its caller's to change, and is
 * not looked into. */
#include "front/cil/types/purity.h"

#include "front/cil/assembly/library.h"
#include "front/cil/assembly/opcodes.h"

enum { MOST_METHODS = 64 };

typedef struct inspection {
    cil_world *world;
    const cil_class *ignored;
    VEC(cil_method *) methods;
} inspection;

bool cil_is_inert(cil_world *world, cil_type *type)
{
    if (type->element == ELEMENT_VOID || type->element == ELEMENT_STRING)
        return true;
    if (cil_is_reference(type) || cil_measure(world, type) || !type->leaves)
        return false;
    for (uint32_t i = 0; i < type->leaf_count; i++) {
        cil_element storage = type->leaves[i].type ? type->leaves[i].type->storage : ELEMENT_NONE;
        if (storage > ELEMENT_STRING && type->leaves[i].type->element != ELEMENT_STRING)
            return false;
    }
    return true;
}

static bool takes_only_inert(cil_world *world, const cil_method *method, bool is_new)
{
    /* A method of a struct gets its address. */
    bool takes = !method->signature.has_this || is_new ||
                 (method->owner->element != ELEMENT_STRUCT && cil_is_inert(world, method->owner));
    for (uint32_t i = 0; i < method->signature.parameters.count; i++)
        takes = takes && cil_is_inert(world, method->signature.parameters.items[i]);
    return takes;
}

/* Returns false if the callee cannot be looked into. */
static bool add_callee(inspection *in, cil_method *callee, cil_operation how)
{
    if (takes_only_inert(in->world, callee, how == OP_NEWOBJ) ||
        (how == OP_NEWOBJ && cil_derives_from(in->world, callee->owner, "System.Exception")))
        return true;
    if (how != OP_CALL && callee->flags & METHOD_VIRTUAL && !(callee->flags & METHOD_FINAL))
        return false;
    vec_each (known, &in->methods)
        if (*known == callee)
            return true;
    vec_push(&in->methods, callee);
    return in->methods.count <= MOST_METHODS;
}

static bool may_store(inspection *in, const cil_scope *scope, cil_instruction at)
{
    uint32_t token = (uint32_t)at.operand;
    switch (at.operation) {
    case OP_STFLD:
        return !in->ignored ||
               cil_resolve_field(in->world, scope, token)->owner->class != in->ignored;
    case OP_CALL:
    case OP_CALLVIRT:
    case OP_NEWOBJ:
        return !add_callee(in, cil_resolve_method(in->world, scope, token), at.operation);
    case OP_STOBJ ... OP_INITBLK:
    case OP_STELEM:
    case OP_STSFLD:
    case OP_CALLI:
    case OP_UNSUPPORTED:
        return true;
    default:
        return false;
    }
}

static bool has_store(inspection *in, const cil_method *method)
{
    if (!method->token || !cil_has_body(&method->scope.assembly->image, method->token))
        return true;
    cil_body body;
    cil_read_body(&method->scope.assembly->image, method->token, &body, in->world->arena);
    cil_operation before = OP_NOP;
    for (uint32_t offset = 0; offset < body.code.left;) {
        cil_instruction at = cil_decode(body.code, offset);
        bool clears_local = at.operation == OP_INITOBJ && before == OP_LDLOCA;
        if (at.operation == OP_INVALID || (!clears_local && may_store(in, &method->scope, at)))
            return true;
        before = at.operation;
        offset = at.next;
    }
    return false;
}

bool cil_may_change_objects(cil_world *world, cil_method *method, const cil_class *ignored)
{
    inspection in = {.world = world, .ignored = ignored};
    bool may = false;
    vec_push(&in.methods, method);
    for (uint32_t i = 0; i < in.methods.count && !may; i++)
        may = has_store(&in, cil_modelled(world, in.methods.items[i]));
    vec_free(&in.methods);
    return may;
}
