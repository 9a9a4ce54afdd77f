/* A call of a method that is known. Most run a routine, but those of arrays and the intrinsics are
 * emitted in the place of the call. */
#include "front/cil/assembly/library.h"
#include "front/cil/lower/runtime.h"

cil_value cil_call_method(cil_routine *r, cil_method *method, const cil_value *arguments)
{
    cil_value result = cil_integer(int32(0));
    if (method->signature.is_variadic)
        cil_refuse(r, "calls with __arglist are not supported");
    else if (!method->token && method->owner->element == ELEMENT_ARRAY)
        result = cil_call_array_method(r, method, arguments);
    else if (!cil_call_intrinsic(r, method, arguments, &result))
        result = cil_call_directly(r, method, arguments);
    return result;
}

cil_value cil_call_model(cil_routine *r, const char *name, cil_type *argument,
                         const cil_value *arguments)
{
    cil_method *method = cil_method_named(r->world, cil_named_type(r->world, "Memprove.Runtime"),
                                          name, (type_list){&argument, argument != NULL});
    if (method && method->scope.assembly->is_model)
        return cil_call_method(r, method, arguments);
    cil_refuse(r, "the model Memprove.Runtime.%s is hidden", name);
    return cil_integer(int32(0));
}
